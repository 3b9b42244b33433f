import { isTeamwrightError } from "@/lib/base/errors";
import { formatPath } from "@/lib/base/json";
import { type Diagnostic, diagnose, isError } from "@/lib/config/validate/diagnostics";
import { EXIT } from "./exit-status";
import { formatDiagnostic, openPath } from "./files";

function aboutFile(severity: Diagnostic["severity"], message: string): Diagnostic {
  return { severity, owner: [], path: [], message };
}

/** Paths start at the file's root, so they tell a gallery's teams apart. */
async function diagnoseFile(file: string): Promise<Diagnostic[]> {
  try {
    const { type, documents, notes } = await openPath(file);
    const found = documents.flatMap((document) =>
      [...diagnose(document.component, [type]), ...document.notes.map((note) => aboutFile("warning", note))].map(
        (diagnostic) => ({ ...diagnostic, path: [...document.path, ...diagnostic.path] }),
      ),
    );
    return [...found, ...notes.map((note) => aboutFile("warning", note))];
  } catch (error) {
    if (!isTeamwrightError(error)) throw error;
    return [aboutFile("error", error.message)];
  }
}

export async function validate(file: string, options: { json?: boolean }): Promise<number> {
  const found = await diagnoseFile(file);
  const valid = !found.some(isError);
  if (options.json) {
    const diagnostics = found.map(({ severity, path, message }) => ({ severity, path: formatPath(path), message }));
    console.log(JSON.stringify({ valid, diagnostics }, null, 2));
  } else {
    for (const diagnostic of found) console.error(formatDiagnostic(diagnostic));
    if (valid) console.log(`${file} is valid.`);
  }
  return valid ? EXIT.done : EXIT.invalid;
}
