import { parser } from "@lezer/python";
import { spendIfSpare } from "@/lib/base/step-limit";

export interface SyntaxProblem {
  from: number;
  to: number;
  message: string;
}

/** Lines of valid Python that the parser cannot read. */
const UNSUPPORTED_SYNTAX = [
  /\byield\s*([)#;]|$)/,
  /^\s*(case|@)/,
  /\blambda\b.*\//,
  /(\[|,|:|\bin|\breturn|\byield)\s*\*/,
  /\b(r?t|tr)["']/i,
  /\bprint\b(?!\s*["'\w])(?!\()/,
  /\d\.(?!\w)/,
  /\bas\s*([([]|\w+[.[])/,
];

/** The parser is slow, above all on code with errors, so a long source gets no warning. */
const LONGEST_SOURCE = 30_000;
const STEPS_PER_CHARACTER = 15;
const LONGEST_LINE = 1000;
const MAX_REMEMBERED = 50;
const remembered = new Map<string, SyntaxProblem | undefined>();

function findProblem(source: string): SyntaxProblem | undefined {
  const cursor = parser.parse(source).cursor();
  while (!cursor.type.isError) if (!cursor.next()) return undefined;
  const at = Math.min(cursor.from, source.trimEnd().length);
  const before = source.slice(0, at).split("\n");
  const from = at - (before.at(-1)?.length ?? 0);
  const [line = ""] = source.slice(from).split("\n", 1);
  // What follows a line that it cannot read may be misread too, so nothing more is reported.
  if (line.length > LONGEST_LINE || UNSUPPORTED_SYNTAX.some((pattern) => pattern.test(line))) return undefined;
  return {
    from: from + line.length - line.trimStart().length,
    to: from + line.length,
    message: `Line ${before.length} does not look like valid Python; check the colons, brackets and indentation there and just above.`,
  };
}

/** The first line that seems to have a syntax error. The parser is not Python's own, so this is only ever a warning. */
export function syntaxProblemIn(source: string): SyntaxProblem | undefined {
  if (source.length > LONGEST_SOURCE || !spendIfSpare(STEPS_PER_CHARACTER * source.length)) return undefined;
  // The builder checks every tool after every edit.
  if (!remembered.has(source)) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(source, findProblem(source));
  }
  return remembered.get(source);
}
