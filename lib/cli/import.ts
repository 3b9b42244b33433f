import { MAX_FILE_BYTES } from "@/lib/config/files/limits";
import { describeImport, isSqlite } from "@/lib/config/import-report";
import { readBytes } from "@/lib/local/read-bytes";
import { resolveAppdir } from "@/lib/studio/locations";
import { openStudio } from "@/lib/studio/studio";
import { EXIT } from "./exit-status";

interface ImportOptions {
  trust?: boolean;
  json?: boolean;
  appdir?: string;
  databaseUri?: string;
}

export async function importPath(path: string, options: ImportOptions): Promise<number> {
  const bytes = await readBytes(path, MAX_FILE_BYTES);
  const grant = options.trust ? "everything" : "endpoints";
  const studio = await openStudio({ ...options, appdir: resolveAppdir(options.appdir), executesRuns: false });
  try {
    const report = await (isSqlite(bytes)
      ? studio.imports.database(path, grant)
      : studio.imports.file(bytes, path, grant));
    for (const note of report.notes) console.error(`note: ${note}`);
    console.log(options.json ? JSON.stringify(report) : describeImport(report));
    return EXIT.done;
  } finally {
    await studio.close();
  }
}
