import { printParseErrorCode, visit } from "jsonc-parser";
import { TeamwrightError } from "@/lib/base/errors";
import { maxJsonValues, tooManyValues } from "@/lib/base/json/limits";
import { MAX_DEPTH, tooDeep } from "./limits";
import { type Parsed, parseNumber } from "./numbers";
import { placeOf, type Source, syntaxError } from "./syntax-error";

const PROBLEMS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: "a key is expected; write it in double quotes",
  ValueExpected: "a value is expected; add one",
  ColonExpected: "a colon is expected; add one after the key",
  CommaExpected: "a comma is expected; add one before this place",
  CloseBraceExpected: "a closing } is expected; add it",
  CloseBracketExpected: "a closing ] is expected; add it",
  EndOfFileExpected: "more follows the end of the document; remove it, or put the documents in a list",
  UnexpectedEndOfComment: "a comment is not closed; add */",
  UnexpectedEndOfString: "a text is not closed on its line; add the quote, and write a line break as \\n",
  InvalidEscapeCharacter: "a text has a backslash that starts no escape; write it as \\\\",
  InvalidUnicode: "a text has a \\u without four hex digits; write the backslash as \\\\",
  InvalidCharacter: "a text has a tab or another control character; write it as an escape, such as \\t",
};
const UNEXPECTED = "this is not a JSON value; put text in straight double quotes, or remove it";
const PYTHON_TOKEN = /^('|(True|False|None)\b)/;

function failure(source: Source, code: ReturnType<typeof printParseErrorCode>, offset: number): TeamwrightError {
  if (PYTHON_TOKEN.test(source.text.slice(offset, offset + 6))) {
    return new TeamwrightError(
      "invalid_file",
      `${source.name} is not valid JSON at ${placeOf(source, offset)}: it is written as Python prints a dict (a repr, with single quotes, True or None); write it with json.dump() instead of str() or print().`,
    );
  }
  if (/^(NaN|-?Infinity)\b/.test(source.text.slice(offset, offset + 10))) {
    const problem = "JSON has no NaN or Infinity; write a number, or null";
    return syntaxError(source, { format: "JSON", problem, offset });
  }
  const isAtEnd = offset >= source.text.length;
  const problem = isAtEnd ? "the file ends too soon; close what is open, or save it again whole" : PROBLEMS[code];
  return syntaxError(source, { format: "JSON", problem: problem ?? UNEXPECTED, offset });
}

/** JSON with comments and trailing commas. Of two equal keys the last counts, as in Python. */
export function parseJson(source: Source, maxValues = maxJsonValues()): Parsed {
  const root = { keys: [] as string[], values: [] as Parsed[] };
  const open = [root];
  let count = 0;
  const add = (value: Parsed): void => {
    if (++count > maxValues) throw tooManyValues(source.name, maxValues);
    (open.at(-1) ?? root).values.push(value);
  };
  const begin = (): void => {
    if (open.push({ keys: [], values: [] }) > MAX_DEPTH + 1) throw tooDeep(source.name);
  };
  visit(
    source.text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectProperty: (key) => void open.at(-1)?.keys.push(key),
      onObjectEnd() {
        const { keys, values } = open.pop() ?? root;
        // Unlike an assignment, this makes `__proto__` an ordinary key.
        add(Object.fromEntries(keys.map((key, index) => [key, values[index] ?? null])));
      },
      onArrayEnd: () => add((open.pop() ?? root).values),
      onLiteralValue(value: string | number | boolean | null, offset, length) {
        if (typeof value !== "number") return add(value);
        if (Number.isFinite(value)) return add(parseNumber(source.text.slice(offset, offset + length)));
        throw syntaxError(source, { format: "JSON", problem: "a number is too large; write a smaller one", offset });
      },
      onError(code, offset) {
        throw failure(source, printParseErrorCode(code), offset);
      },
    },
    { allowTrailingComma: true },
  );
  return root.values[0] ?? null;
}
