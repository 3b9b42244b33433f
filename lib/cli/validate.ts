import { type Diagnostic, diagnose, isError } from "@/lib/config/diagnostics";
import { isTeamwrightError } from "@/lib/config/errors";
import { formatPath } from "@/lib/config/json";
import { EXIT } from "./exit-status";
import { formatDiagnostic, readTeamFile } from "./files";

function aboutFile(severity: Diagnostic["severity"], message: string): Diagnostic {
  return { severity, owner: [], path: [], message };
}

async function diagnoseFile(file: string): Promise<Diagnostic[]> {
  try {
    const { component, notes } = await readTeamFile(file);
    return [...diagnose(component), ...notes.map((note) => aboutFile("warning", note))];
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
