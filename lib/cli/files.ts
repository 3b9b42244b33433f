import { TeamwrightError } from "@/lib/base/errors";
import { formatPath, type Json } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { documentName, type Imported, type Opened, openFile } from "@/lib/config/io/import";
import { MAX_FILE_BYTES, readDocument } from "@/lib/config/io/read-document";
import type { Diagnostic } from "@/lib/config/validate/diagnostics";
import { readBytes } from "@/lib/local/read-bytes";

export async function readJsonFile(path: string, maxBytes = MAX_FILE_BYTES): Promise<Json> {
  const { value, notes } = readDocument(await readBytes(path, maxBytes), path, maxBytes);
  printWarnings(notes);
  return value;
}

export async function openPath(path: string): Promise<Opened> {
  return openFile(await readBytes(path, MAX_FILE_BYTES), path);
}

/** `choice` is a name, or a place in the list for documents that share one. */
function choose({ type, documents }: Opened, path: string, choice: string | undefined): Imported {
  const named = documents.filter(({ component }) => choice === undefined || documentName(component) === choice);
  const chosen = named.length === 1 ? named[0] : documents[Number(choice) - 1];
  if (chosen) return chosen;
  const problem =
    choice === undefined
      ? `holds ${documents.length} ${type}s`
      : `has ${named.length ? `${named.length} ${type}s` : `no ${type}`} named “${choice}”`;
  const list = documents.map(({ component }, index) => `\n  ${index + 1}. ${documentName(component)}`).join("");
  throw new TeamwrightError("bad_request", `${path} ${problem}; choose one with --team NAME or --team NUMBER:${list}`);
}

/** The file's only document, or the chosen one. What the import changed goes to standard error. */
export async function readChosen(
  path: string,
  choice?: string,
): Promise<{ type: Opened["type"]; component: Component }> {
  const opened = await openPath(path);
  const { component, notes } = choose(opened, path, choice);
  printWarnings([...opened.notes, ...notes]);
  return { type: opened.type, component };
}

/** As `readChosen`, for a command that needs something to run. */
export async function readTeamFile(path: string, choice?: string): Promise<{ component: Component }> {
  const { type, component } = await readChosen(path, choice);
  if (type !== "model") return { component };
  throw new TeamwrightError(
    "invalid_file",
    `${path} holds a model but no team or agent; make it an agent's model_client, or import it in the studio, which makes a team for it.`,
  );
}

export function printWarnings(texts: string[]): void {
  for (const text of texts) console.error(`warning: ${text}`);
}

export function formatDiagnostic({
  severity,
  path,
  message,
}: Pick<Diagnostic, "severity" | "path" | "message">): string {
  return `${severity} at ${formatPath(path)}: ${message}`;
}
