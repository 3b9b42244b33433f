// Rows from JSON Lines, and from a list in JSON or YAML.
import { getAt, isObject, type Json, type JsonObject, parseJson } from "@/lib/base/json";
import { withDigitStrings } from "@/lib/base/json/exact";
import { assertJsonLimits, maxFetchedJsonValues } from "@/lib/base/json/limits";
import { type Parsed, SpelledNumber } from "@/lib/config/parse/numbers";
import { tidy } from "@/lib/config/parse/parse-document";
import { parseJson as parseJsonWithComments } from "@/lib/config/parse/parse-json";
import { parseYaml } from "@/lib/config/parse/parse-yaml";
import { fieldsOfTest, isPromptfooTest } from "./promptfoo";
import { badFile, type Field, type Row, type Rows } from "./rows";

const LIST_KEYS = ["tests", "cases", "samples", "data"];
const NOT_AN_OBJECT = 'it is not a JSON object; write it as {"task": "…", "expected": "…"}';

/** An `undefined` value could not be parsed. */
function rowsOf(unit: Rows["unit"], items: [number, Json | undefined][], defaults?: JsonObject): Rows {
  const rows = items.map(([number, item]): Row => {
    if (item === undefined)
      return { number, fields: [], fault: "it is not valid JSON; check its quotes, commas and brackets" };
    if (!isObject(item)) return { number, fields: [], fault: NOT_AN_OBJECT };
    const isTest = defaults ?? isPromptfooTest(item);
    return { number, fields: isTest ? fieldsOfTest(item, defaults ?? {}) : (Object.entries(item) as Field[]) };
  });
  const names = new Set(rows.flatMap(({ fields }) => fields.map(([name]) => name)));
  return { unit, names: [...names], rows, notes: [] };
}

/** A long id keeps its digits, as text. One that JSON itself would write so was a number already. */
function valueOfLine(line: string): Json | undefined {
  const value = parseJson(line);
  return value !== undefined && /\d{16}/.test(line) && JSON.stringify(value) !== line ? withDigitStrings(line) : value;
}

function plain(parsed: Parsed): Json {
  const spelled = ({ spelling }: SpelledNumber): Json => (/^-?\d+$/.test(spelling) ? spelling : Number(spelling));
  return JSON.parse(JSON.stringify(parsed, (_, value) => (value instanceof SpelledNumber ? spelled(value) : value)));
}

function listRows(document: Json, name: string): Rows {
  const list = LIST_KEYS.map((key) => getAt(document, [key])).find((value) => value !== undefined) ?? document;
  const items = Array.isArray(list) ? list : [list];
  if (list !== document && items.some((item) => typeof item === "string"))
    throw badFile(name, "keeps its tests in another file, which is not read; choose that file");
  const defaults = getAt(document, ["defaultTest"]);
  if (defaults && !isObject(defaults))
    throw badFile(name, "keeps its defaultTest in another file, which is not read; put that file's text in its place");
  const rows = rowsOf(
    "Item",
    items.map((item, at) => [at + 1, item]),
    isObject(defaults) ? defaults : undefined,
  );
  if (getAt(document, ["prompts"]))
    rows.notes.push("Its prompts and providers were ignored, because the team has its own.");
  return rows;
}

export function yamlRows(text: string, name: string): Rows {
  return listRows(plain(parseYaml({ text: tidy(text), name }, "1.2", 4 * maxFetchedJsonValues())), name);
}

/** One object a line, or one document. */
export function jsonRows(text: string, name: string): Rows {
  assertJsonLimits(text, name, maxFetchedJsonValues());
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, at): [number, string] => [at + 1, line.trim().replace(/,$/, "")])
    .filter(([, line]) => line && !/^(#|\/\/|```)/.test(line));
  const opening = lines.slice(0, 2).map(([, line]) => parseJson(line));
  const isWrapper = lines.length === 1 && LIST_KEYS.some((key) => Array.isArray(getAt(opening[0], [key])));
  const isDocument = isWrapper || /^\[|^\{$/.test(lines[0]?.[1] ?? "") || !opening.some(isObject);
  if (isDocument)
    return listRows(plain(parseJsonWithComments({ text: tidy(text), name }, maxFetchedJsonValues())), name);
  return rowsOf(
    "Line",
    lines.map(([number, line]) => [number, valueOfLine(line)]),
  );
}
