// What the reports say alike about a case and a try.
import { describeCheck } from "@/lib/config/evals/describe-check";
import { caseVerdict, changeOf, type VersionTries } from "@/lib/config/evals/rates";
import type { TryResult, Verdict } from "@/lib/config/evals/try-result";
import { displayText } from "@/lib/engine/message-text";
import type { Task } from "@/lib/protocol/messages";
import type { Report } from "./report";

export const SCRIPTED_NOTE = "The answers came from the scripted model, so they say nothing about a real one.";

export function taskText(task: Task): string {
  return typeof task === "string" ? task : [task].flat().map(displayText).join("\n");
}

/** On one line. */
export function startOf(text: string, most: number): string {
  const line = text
    .slice(0, 4 * most)
    .replace(/\s+/g, " ")
    .trim();
  return line.length > most ? `${line.slice(0, most - 1).toWellFormed()}…` : line;
}

/** The one that is compared against comes first. */
export function versionsOf({ version, against }: Report): VersionTries<TryResult>[] {
  return against ? [against, version] : [version];
}

export function verdictAt(report: Report, at: number, version = report.version): Verdict | undefined {
  return caseVerdict(version.tries[at] ?? [], report.repeats);
}

export function changeAt(report: Report, at: number): ReturnType<typeof changeOf> {
  return report.against && changeOf(verdictAt(report, at), verdictAt(report, at, report.against));
}

/** Why the try did not pass, a line for each reason. */
export function reasonsOf({ error, checks: results }: TryResult, { checks }: Report["cases"][number]): string[] {
  const reasons = checks.flatMap((check, at) => {
    const result = results[at];
    return result && result.verdict !== "pass" ? [`${describeCheck(check)}: ${result.reason}`] : [];
  });
  return error ? [error, ...reasons] : reasons;
}

export function stubbedNames(tries: TryResult[]): string[] {
  return [...new Set(tries.flatMap(({ stubbedTools }) => stubbedTools.map(({ name }) => name)))];
}
