import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import type { Diagnostic } from "@/lib/config/diagnostics";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/config/errors";
import { MAX_FILE_BYTES, readDocument } from "@/lib/config/files/read-document";
import { type Imported, importComponent } from "@/lib/config/import";
import { formatPath, type Json } from "@/lib/config/json";

const CAUSES: Record<string, string> = { ENOENT: "does not exist", EISDIR: "is a folder", EACCES: "may not be read" };

/** Reads one byte past the limit at most, which is enough to refuse the file. */
export async function readJsonFile(path: string, maxBytes = MAX_FILE_BYTES): Promise<Json> {
  const bytes = await buffer(createReadStream(path, { end: maxBytes })).catch((error: unknown) => {
    const cause = CAUSES[systemCodeOf(error) ?? ""] ?? `cannot be read (${messageOf(error)})`;
    throw new TeamwrightError("invalid_file", `${path} ${cause}; check the path.`, { cause: error });
  });
  return readDocument(bytes, path, maxBytes);
}

export async function readTeamFile(path: string): Promise<Imported> {
  return importComponent(await readJsonFile(path));
}

export function formatDiagnostic({
  severity,
  path,
  message,
}: Pick<Diagnostic, "severity" | "path" | "message">): string {
  return `${severity} at ${formatPath(path)}: ${message}`;
}
