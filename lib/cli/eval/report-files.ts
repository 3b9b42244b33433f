import { access, constants, mkdir, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { ignoreMissing, messageOf, TeamwrightError } from "@/lib/base/errors";
import type { Report } from "@/lib/evals/reports/report";
import { writeWhole } from "@/lib/files/write-whole";

const FORMATS = {
  junit: async () => (await import("@/lib/evals/reports/junit")).junitReport,
  html: async () => (await import("@/lib/evals/reports/html")).htmlReport,
  csv: async () => (await import("@/lib/evals/reports/csv")).csvReport,
};

type Format = keyof typeof FORMATS;
export type ReportPaths = Partial<Record<Format, string>>;

function wanted(paths: ReportPaths): { format: Format; path: string }[] {
  return (Object.keys(FORMATS) as Format[]).flatMap((format) => {
    const path = paths[format];
    return path === undefined ? [] : [{ format, path }];
  });
}

/** Makes the reports' folders, so that nothing is paid for whose report cannot be written. `read` are the input files. */
export async function prepareReports(paths: ReportPaths, read: string[]): Promise<void> {
  const taken = new Set(read.map((path) => resolve(path)));
  for (const { format, path } of wanted(paths)) {
    const refuse = (cause: string): never => {
      throw new TeamwrightError("bad_request", `--${format} cannot write ${path}: ${cause}; give it another file.`);
    };
    if (taken.has(resolve(path))) refuse("the command already uses that file");
    taken.add(resolve(path));
    const existing = await mkdir(dirname(path), { recursive: true })
      .then(() => access(dirname(path), constants.W_OK))
      .then(() => stat(resolve(path)).catch(ignoreMissing))
      .catch((error: unknown) => refuse(messageOf(error)));
    if (existing && !existing.isFile()) refuse("it is not a plain file");
  }
}

export async function writeReports(paths: ReportPaths, report: Report): Promise<void> {
  for (const { format, path } of wanted(paths)) await writeWhole(path, await (await FORMATS[format]())(report));
}
