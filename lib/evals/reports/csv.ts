import { mapInSlices } from "@/lib/base/time-slice";
import { describeCheck } from "@/lib/config/evals/describe-check";
import type { TryResult } from "@/lib/config/evals/try-result";
import { csvText } from "../files/csv-text";
import type { Report } from "./report";
import { changeAt, reasonsOf, stubbedNames, taskText, verdictAt, versionsOf } from "./wording";

const OF_CASE = ["case", "task", "checks", "version", "case_result", "change"];
const OF_TRY = ["try", "try_result", "reasons", "answer", "stubbed_tools", "tokens", "cost_usd", "seconds"];

function cellsOf(result: TryResult, at: number, testCase: Report["cases"][number]): string[] {
  const { verdict, answer, tokens, cost, seconds } = result;
  const texts = [verdict, reasonsOf(result, testCase).join("\n"), answer, stubbedNames([result]).join(", ")];
  return [String(at + 1), ...texts, String(tokens), cost?.toFixed(6) ?? "", seconds.toFixed(3)];
}

/** A row for each try, and one for a case that has none. */
export async function csvReport(report: Report): Promise<string> {
  const rows = await mapInSlices(report.cases, (testCase, at) =>
    versionsOf(report).flatMap((version) => {
      const ofCase = [
        String(at + 1),
        taskText(testCase.task),
        testCase.checks.map(describeCheck).join("\n"),
        report.isScripted ? `${version.name} (scripted)` : version.name,
        verdictAt(report, at, version) ?? "unfinished",
        (version === report.version && changeAt(report, at)) || "",
      ];
      const tries = (version.tries[at] ?? []).map((result, index) => cellsOf(result, index, testCase));
      return (tries.length ? tries : [OF_TRY.map(() => "")]).map((cells) => [...ofCase, ...cells]);
    }),
  );
  return csvText([[...OF_CASE, ...OF_TRY], ...rows.flat()]);
}
