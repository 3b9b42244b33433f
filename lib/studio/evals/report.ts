// A stored evaluation as a report.
import { readPinnedCases, type StoredEvaluation } from "@/db/evals/evaluations";
import { listTries, type StoredTry } from "@/db/evals/tries";
import { giveWay } from "@/lib/base/time-slice";
import type { TryResult } from "@/lib/config/evals/try-result";
import { tryPlace } from "@/lib/config/evals/verdict-letters";
import { csvReport } from "@/lib/evals/reports/csv";
import { htmlReport } from "@/lib/evals/reports/html";
import { junitReport } from "@/lib/evals/reports/junit";
import type { Report } from "@/lib/evals/reports/report";
import type { EvaluationParts } from "./evaluation-parts";
import { countsOf } from "./progress";
import { nameOf } from "./results";

const TRIES_PER_READ = 500;

const FORMATS = {
  html: { write: htmlReport, extension: "html", mediaType: "text/html; charset=utf-8" },
  csv: { write: csvReport, extension: "csv", mediaType: "text/csv; charset=utf-8" },
  junit: { write: junitReport, extension: "xml", mediaType: "application/xml" },
};

export type ReportFormat = keyof typeof FORMATS;

export interface ReportFile {
  name: string;
  mediaType: string;
  text: string;
}

/** The overruling counts, and the try says so among its reasons. */
function counted({ result, overruling }: StoredTry): TryResult {
  if (!overruling) return result;
  const remark = `Overruled from “${result.verdict}” to “${overruling.verdict}” by ${overruling.by}.`;
  return {
    ...result,
    verdict: overruling.verdict,
    error: [remark, overruling.note, result.error].filter(Boolean).join(" "),
  };
}

async function readReport({ database, teams }: EvaluationParts, evaluation: StoredEvaluation): Promise<Report> {
  const { id, teamId, outline, status, createdAt } = evaluation;
  const counts = countsOf(outline);
  const perCase = counts.versions * counts.repeats;
  const limit = Math.ceil(TRIES_PER_READ / perCase);
  const cases: Report["cases"] = [];
  const versions = outline.versions.map((version) => ({
    name: nameOf(version),
    tries: Array.from({ length: outline.caseCount }, (): TryResult[] => []),
  }));
  for (let first = 0; first < outline.caseCount; first += limit) {
    await giveWay();
    for (const pinned of await readPinnedCases(database, id, { first, limit, hasState: false }))
      cases.push(pinned.case);
    for (const stored of await listTries(database, id, first * perCase, (first + limit) * perCase - 1)) {
      const place = tryPlace(stored.number, counts);
      versions[place.version]?.tries[place.case]?.push(counted(stored));
    }
  }
  const [version = { name: "", tries: [] }, against] = versions.toReversed();
  return {
    teamName: (await teams.getStored(teamId)).name,
    testSetName: outline.setName,
    startedAt: new Date(createdAt).toISOString(),
    isScripted: outline.versions.some(({ isScripted }) => isScripted),
    isStopped: status === "stopped",
    repeats: counts.repeats,
    cases,
    version,
    against,
  };
}

export async function writeReport(
  parts: EvaluationParts,
  evaluation: StoredEvaluation,
  format: ReportFormat,
): Promise<ReportFile> {
  const { write, extension, mediaType } = FORMATS[format];
  const report = await readReport(parts, evaluation);
  return {
    name: `${report.testSetName} ${report.startedAt.slice(0, 10)}.${extension}`,
    mediaType,
    text: await write(report),
  };
}
