// What `eval` tells a person.
import { groupBy } from "@/lib/base/group-by";
import type { Component } from "@/lib/config/component";
import type { CaseFile } from "@/lib/config/evals/case-file";
import { counted } from "@/lib/config/evals/describe-check";
import { caseVerdict } from "@/lib/config/evals/rates";
import { formatInterval, formatRate, type Summary } from "@/lib/config/evals/summary";
import type { Report } from "@/lib/evals/reports/report";
import { reasonsOf, startOf, taskText } from "@/lib/evals/reports/wording";

const MOST_LISTED = 20;
const LONGEST_TASK = 100;
const STUB_SOURCES = { stub: "its stub", recorded: "a recorded result", placeholder: "a placeholder" };

/** A model's text cannot then pass for a line of ours, or for a command to a CI system. */
const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

function firstOf<Item>(items: Item[], lines: (item: Item) => string[], noun: string): string[] {
  const more = items.length - MOST_LISTED;
  return [
    ...items.slice(0, MOST_LISTED).flatMap(lines),
    ...(more > 0 ? [`… and ${counted(more, `more ${noun}`)}`] : []),
  ];
}

export function describeCases({ cases, columns, problems, notes }: CaseFile, path: string): string[] {
  const width = columns.reduce((most, { name }) => Math.max(most, Math.min(oneLine(name).length, 30)), 0);
  return [
    `Read ${counted(cases.length, "case")} from ${path}.`,
    ...firstOf(columns, ({ name, readAs }) => [`  ${oneLine(name).padEnd(width)}  ${readAs ?? "Ignored"}`], "column"),
    ...notes.map(oneLine),
    ...firstOf(problems, ({ message }) => [oneLine(message)], "problem"),
  ];
}

/** A misspelt name would make its check pass whatever the team does. */
export function describeUnknownTools({ cases }: CaseFile, team: Component): string[] {
  const written = JSON.stringify(team).toLowerCase();
  const forbidden = cases.flatMap(({ checks }) =>
    checks.flatMap((check) => (check.type === "tool" && check.not ? check.name : [])),
  );
  return firstOf(
    [...new Set(forbidden)].filter((name) => !written.includes(name.toLowerCase())),
    (name) => [
      `The team's file does not name the forbidden tool “${oneLine(name)}”. Unless a server offers it, check its spelling.`,
    ],
    "tool",
  );
}

/** The cases that got worse come first. */
function describeMisses({ cases, version, against, repeats }: Report): string[] {
  const misses = cases.flatMap((testCase, at) => {
    const tries = version.tries[at] ?? [];
    const verdict = caseVerdict(tries, repeats);
    const isWorse = caseVerdict(against?.tries[at] ?? [], repeats) === "pass";
    return verdict && verdict !== "pass" ? [{ testCase, at, tries, verdict, isWorse }] : [];
  });
  misses.sort((one, other) => Number(other.isWorse) - Number(one.isWorse));
  return firstOf(
    misses,
    ({ testCase, at, tries, verdict, isWorse }) => {
      const passes = tries.filter((result) => result.verdict === "pass").length;
      const remarks = [isWorse && "got worse", repeats > 1 && `${passes} of ${repeats} tries passed`].filter(Boolean);
      const reasons = [...new Set(tries.flatMap((result) => reasonsOf(result, testCase)))].slice(0, 5);
      return [
        `${verdict.toUpperCase().padEnd(5)} Case ${at + 1}${remarks.length ? ` (${remarks.join(", ")})` : ""}: ${startOf(taskText(testCase.task), LONGEST_TASK)}`,
        ...reasons.map((reason) => `      - ${oneLine(reason)}`),
      ];
    },
    "case",
  );
}

/** An error of the other team makes a case count as better, so it must not go unseen. */
function describeOtherErrors({ cases, against }: Report): string[] {
  const errors = cases.flatMap((testCase, at) =>
    (against?.tries[at] ?? [])
      .filter(({ verdict }) => verdict === "error")
      .map((result) => reasonsOf(result, testCase)),
  );
  const first = oneLine(errors[0]?.join(" ") ?? "");
  return errors.length ? [`${against?.name} had ${counted(errors.length, "error")}. The first: ${first}`] : [];
}

function describeUncalledTools({ version, against }: Report, hasLiveTools: boolean): string[] {
  const tries = [...version.tries, ...(against?.tries ?? [])].flat();
  const refused = [...new Set(tries.flatMap(({ refusedTools = [] }) => refusedTools))].map(oneLine);
  const stubbed = tries.flatMap(({ stubbedTools }) => stubbedTools);
  const tools = [...groupBy(stubbed, ({ name }) => name)].map(([name, uses]) => {
    const sources = new Set(uses.map(({ source }) => STUB_SOURCES[source]));
    return `${oneLine(name)} (${[...sources].join(" or ")})`;
  });
  const advice = hasLiveTools ? "Such a tool is never live in a test." : "Add --live-tools for real calls.";
  return [
    tools.length > 0 && `Stubbed, and not called: ${tools.join(", ")}. ${advice}`,
    refused.length > 0 &&
      `Not approved, and not called: ${refused.join(", ")}. To approve a call, give its case the column “approvals” with [{"approve": true}].`,
  ].filter((line) => line !== false);
}

function describeRates({ version, against }: Report, summary: Summary): string[] {
  return [
    { name: version.name, counts: summary.version },
    { name: against?.name, counts: summary.against },
  ].flatMap(({ name, counts }) => {
    if (!counts?.cases) return [];
    const { passed, failed, errors, passRate, interval } = counts;
    const rate = `${formatRate(passRate)} (95% interval ${formatInterval(interval)})`;
    return [`  ${name}: ${passed} passed, ${failed} failed, ${counted(errors, "error")} · ${rate}`];
  });
}

/** Paragraphs, of which some may be empty. */
export function describeResults(report: Report, summary: Summary, hasLiveTools: boolean): string[][] {
  return [
    describeMisses(report),
    [...describeOtherErrors(report), ...describeUncalledTools(report, hasLiveTools)],
    [`${summary.headline}. ${summary.sentence}`, ...describeRates(report, summary)],
  ];
}
