// One file that needs no script and no network.
import { mapInSlices } from "@/lib/base/time-slice";
import { counted, describeCheck, dollars } from "@/lib/config/evals/describe-check";
import type { VersionSummary } from "@/lib/config/evals/rates";
import { capitalized, formatInterval, formatRate, type Summary, summarize } from "@/lib/config/evals/summary";
import type { TryResult, Verdict } from "@/lib/config/evals/try-result";
import { STYLE } from "./html-style";
import { type Markup, markup } from "./markup";
import type { Report } from "./report";
import { changeAt, SCRIPTED_NOTE, startOf, stubbedNames, taskText, verdictAt, versionsOf } from "./wording";

type Case = Report["cases"][number];

const MARKS: Record<Verdict, [symbol: string, label: string]> = {
  pass: ["✓", "Passed"],
  fail: ["✕", "Failed"],
  error: ["!", "Error"],
};
const DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeStyle: "short", timeZone: "UTC" });

const figure = (value: number): string => value.toLocaleString("en-US");
const share = (rate: number): string => `${(rate * 100).toFixed(2)}%`;
const facts = (...parts: (string | false)[]): string => parts.filter(Boolean).join(" · ");
const spending = ({ cost, seconds }: Pick<TryResult, "cost" | "seconds">): string =>
  `${cost === undefined ? "" : `${dollars(Number(cost.toPrecision(2)))} and `}${seconds.toFixed(1)} s`;

function mark(verdict: Verdict): Markup {
  const [symbol, label] = MARKS[verdict];
  return markup`<span class="mark ${verdict}" role="img" title="${label}">${symbol}</span>`;
}

function card(name: string, summary: VersionSummary): Markup {
  const { cases, passed, errors, passRate, interval } = summary;
  const [low, high] = interval;
  const measures = markup`<p><b>${figure(passed)} of ${figure(cases)}</b> <span class="muted">${formatRate(passRate)}</span></p>
<div class="bar"><i class="interval" style="left:${share(low)};width:${share(high - low)}"></i><i class="rate" style="left:${share(passRate)}"></i></div>
<p class="muted">${facts(`Likely ${formatInterval(interval)}`, `${spending(summary)} a try`, errors > 0 && counted(errors, "error"))}</p>`;
  return markup`<section class="card"><h2>${capitalized(name)}</h2>${cases ? measures : markup`<p>No case has finished.</p>`}</section>`;
}

function filters(total: number, { version, comparison }: Summary): Markup {
  const choices = [
    ["worse", "Worse", comparison?.worse],
    ["better", "Better", comparison?.better],
    ["fail", "Failing", version.failed],
    ["error", "Errors", version.errors],
  ] as const;
  const labels = choices.map(([id, label, count]) =>
    count ? markup`<label><input type="radio" name="show" id="${id}">${label} ${figure(count)}</label>` : undefined,
  );
  return markup`<div class="filters" role="radiogroup" aria-label="Cases to show"><label><input type="radio" name="show" checked>All ${figure(total)}</label>${labels}</div>`;
}

function tryDetails(title: string, result: TryResult, { checks }: Case): Markup {
  const items = checks.map((check, at) => {
    const { verdict, reason } = result.checks[at] ?? {};
    return verdict && markup`<li>${mark(verdict)}${describeCheck(check)}<p class="muted text">${reason}</p></li>`;
  });
  const stubbed = stubbedNames([result]).join(", ");
  return markup`<h3>${title} <span class="muted">· ${facts(spending(result), stubbed && `stubbed: ${stubbed}`)}</span></h3>
${result.error && markup`<p class="error text">${result.error}</p>`}${result.answer && markup`<p class="answer text" dir="auto">${result.answer}</p>`}<ul>${items}</ul>`;
}

function caseRow(report: Report, testCase: Case, at: number): Markup {
  const [task, change] = [taskText(testCase.task), changeAt(report, at)];
  const expected = testCase.checks.map(describeCheck).join("; ") || "No check";
  const versions = versionsOf(report).map(({ name, tries }) => ({ name: capitalized(name), tries: tries[at] ?? [] }));
  const marks = versions.map(
    ({ tries }) =>
      markup`<span>${tries.length ? tries.map(({ verdict }) => mark(verdict)) : markup`<span class="muted">Not run</span>`}</span>`,
  );
  const details = versions.map(
    ({ name, tries }) =>
      markup`<div>${tries.map((result, index) => tryDetails(report.repeats > 1 ? `${name}, try ${index + 1}` : name, result, testCase))}</div>`,
  );
  return markup`<details class="is-${verdictAt(report, at) ?? "unfinished"} is-${change ?? "same"}"><summary class="row"><span class="line">${startOf(task, 160)}</span><span class="line muted expected">${startOf(expected, 160)}</span>${marks}${report.against && markup`<span class="change ${change}">${change && capitalized(change)}</span>`}</summary>
<div class="case">${task !== startOf(task, 160) && markup`<p class="text" dir="auto">${task}</p>`}<div class="columns">${details}</div></div></details>\n`;
}

export async function htmlReport(report: Report): Promise<string> {
  const { teamName, testSetName, startedAt, cases, version, against } = report;
  const summary = summarize(report);
  const stubbed = stubbedNames(versionsOf(report).flatMap(({ tries }) => tries.flat())).join(", ");
  const rows = await mapInSlices(cases, (testCase, at) => caseRow(report, testCase, at));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${facts(teamName, testSetName)}</title><style>${STYLE}</style></head>
<body><header><p class="muted">${facts(teamName, testSetName, `${DATE.format(new Date(startedAt))} UTC`)}</p>
<h1>${summary.headline}</h1><p class="muted">${summary.sentence}</p>${report.isScripted && markup`<p class="note">${SCRIPTED_NOTE}</p>`}</header>
<main><div class="columns cards">${against && summary.against && card(against.name, summary.against)}${card(version.name, summary.version)}</div>
<div class="tools">${filters(cases.length, summary)}${stubbed && markup`<p class="muted">Answered from stubs, and not called: ${stubbed}</p>`}</div>
<div class="row head muted"><span>Case</span><span class="expected">Expected</span>${versionsOf(report).map(({ name }) => markup`<span>${capitalized(name)}</span>`)}${against && markup`<span class="change"></span>`}</div>
${rows}</main></body></html>
`.source;
}
