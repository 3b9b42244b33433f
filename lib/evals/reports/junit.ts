import { mapInSlices } from "@/lib/base/time-slice";
import { summarize } from "@/lib/config/evals/summary";
import type { TryResult } from "@/lib/config/evals/try-result";
import { type Markup, markup } from "./markup";
import type { Report } from "./report";
import { changeAt, reasonsOf, SCRIPTED_NOTE, startOf, taskText, verdictAt } from "./wording";

const timeOf = (tries: TryResult[]): string => tries.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);

function outcomeOf(report: Report, testCase: Report["cases"][number], at: number): Markup | undefined {
  const verdict = verdictAt(report, at);
  if (verdict === "pass") return undefined;
  if (!verdict) return markup`<skipped message="Its tries did not all finish."/>`;
  const tries = report.version.tries[at] ?? [];
  const deciding = tries.find((result) => result.verdict === verdict);
  const message = startOf(deciding ? reasonsOf(deciding, testCase).join("; ") : "", 300);
  const details = [
    `Task: ${taskText(testCase.task)}`,
    ...(changeAt(report, at) ? [`It passed with ${report.against?.name}.`] : []),
    ...tries.map((result, index) =>
      [`Try ${index + 1}: ${result.verdict}`, ...reasonsOf(result, testCase), `Answer: ${result.answer}`].join("\n  "),
    ),
  ];
  const tag = verdict === "fail" ? "failure" : "error";
  return markup`<${tag} message="${message}" type="${tag}">${details.join("\n")}</${tag}>`;
}

/** A test for each case of the version under test. Its number is in its name, because CI systems merge equal names. */
export async function junitReport(report: Report): Promise<string> {
  const { teamName, testSetName, cases, version, startedAt } = report;
  const { version: counts, headline, sentence } = summarize(report);
  const tests = await mapInSlices(cases, (testCase, at) => {
    const name = `${at + 1}. ${startOf(taskText(testCase.task), 120)}`;
    const time = timeOf(version.tries[at] ?? []);
    return markup`    <testcase name="${name}" classname="${teamName}" time="${time}">${outcomeOf(report, testCase, at)}</testcase>\n`;
  });
  const totals = markup`tests="${cases.length}" failures="${counts.failed}" errors="${counts.errors}" time="${timeOf(version.tries.flat())}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="${teamName}" ${totals}>
  <testsuite name="${testSetName}" ${totals} skipped="${cases.length - counts.cases}" timestamp="${startedAt.slice(0, 19)}">
${tests}    <system-out>${headline}. ${sentence}${report.isScripted && ` ${SCRIPTED_NOTE}`}</system-out>
  </testsuite>
</testsuites>
`.source;
}
