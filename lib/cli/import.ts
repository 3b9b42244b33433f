import { stat } from "node:fs/promises";
import { MAX_FILE_BYTES } from "@/lib/config/parse/limits";
import { readBytes } from "@/lib/local/read-bytes";
import { describeImport, type ImportReport, isSqlite } from "@/lib/protocol/import-report";
import type { ImportService } from "@/lib/studio/autogen-import/import-service";
import { resolveAppdir } from "@/lib/studio/locations";
import { openStudio } from "@/lib/studio/studio";
import type { Grant } from "@/lib/studio/teams/team-consent";
import { EXIT } from "./exit-status";

interface ImportOptions {
  trust?: boolean;
  json?: boolean;
  appdir?: string;
  databaseUri?: string;
}

async function importFrom(path: string | undefined, imports: ImportService, grant: Grant): Promise<ImportReport> {
  if (path === undefined || (await stat(path).catch(() => undefined))?.isDirectory())
    return imports.folder(path, grant);
  const bytes = await readBytes(path, MAX_FILE_BYTES);
  return isSqlite(bytes) ? imports.database(path, grant) : imports.file(bytes, path, grant);
}

/** Without a path, it takes AutoGen Studio's folder in the user's home. */
export async function importPath(path: string | undefined, options: ImportOptions): Promise<number> {
  const grant = options.trust ? "everything" : "endpoints";
  const studio = await openStudio({ ...options, appdir: resolveAppdir(options.appdir), executesRuns: false });
  try {
    const report = await importFrom(path, studio.imports, grant);
    for (const note of report.notes) console.error(`note: ${note}`);
    console.log(options.json ? JSON.stringify(report) : describeImport(report));
    return EXIT.done;
  } finally {
    await studio.close();
  }
}
