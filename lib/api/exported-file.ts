import { pythonJson } from "@/lib/base/python-text";

/** Proxies refuse an answer whose headers are much longer. */
const LONGEST_HEADER = 3000;

/** An exported file, with its warnings as a JSON list in a header. Those that do not fit are counted in the last. */
export function withWarnings(file: Response, warnings: string[]): Response {
  const fitting: string[] = [];
  let length = 0;
  for (const warning of warnings) {
    const text = pythonJson(warning);
    length += text.length + 1;
    if (length > LONGEST_HEADER) break;
    fitting.push(text);
  }
  const left = warnings.length - fitting.length;
  if (left) fitting.push(pythonJson(`And ${left} more. GET /api/teams/:id/export/warnings lists all those of a team.`));
  if (fitting.length) file.headers.set("teamwright-warnings", `[${fitting}]`);
  return file;
}
