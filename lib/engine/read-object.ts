// Reads what a model wrote against a JSON Schema, as leniently as Pydantic: "3" is a number, extras are dropped, and
// defaults fill the gaps.
import { type Schema, Validator } from "@cfworker/json-schema";
import { messageOf } from "@/lib/config/errors";
import { getAt, isObject, type Json, type JsonObject, omit, sameJson } from "@/lib/config/json";
import { alternativesOf, dereference, pick } from "@/lib/config/json-schema";

const TRUE = /^(true|t|yes|y|on|1)$/i;
const FALSE = /^(false|f|no|n|off|0)$/i;
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** These only announce the more exact errors that follow them. */
const SUMMARY_KEYWORDS = ["properties", "items", "$ref", "additionalProperties", "false"];

interface ReadOptions {
  /** What becomes of an optional field that is left out and has no default but null. */
  absent: "null" | "omitted";
}

type Reading = ReadOptions & { root: JsonObject };

function plainer(error: string): string {
  return error
    .replace(/^Instance type "(\w+)" is invalid\. Expected (.+)\.$/, "Expected $2, not $1.")
    .replace("Instance does not have required property", "Missing")
    .replace(/^Instance/, "It");
}

/** Where `value` departs from a JSON Schema, one line each. */
export function schemaProblems(value: Json, schema: JsonObject): string[] {
  // The validator writes notes on the schema that it is given, and refuses a part that occurs twice in it.
  const { errors } = new Validator(JSON.parse(JSON.stringify(schema)) as Schema, "2020-12", false).validate(value);
  return (
    errors
      .filter(({ keyword }) => !SUMMARY_KEYWORDS.includes(keyword))
      // Pydantic takes a time without its offset, which the standard demands.
      .filter(({ keyword, error }) => keyword !== "format" || !error.includes('time"'))
      .map(
        ({ instanceLocation, error }) =>
          `${instanceLocation.replace(/^#\/?/, "").replace(/.$/, "$&: ")}${plainer(error)}`,
      )
  );
}

function fits(value: Json, schema: JsonObject, { root }: Reading): boolean {
  return !schemaProblems(value, { ...schema, ...pick(root, ["$defs", "definitions"]) }).length;
}

function coerceScalar(value: string | number | boolean, type: Json | undefined): Json {
  if (type === "boolean") return TRUE.test(String(value)) || (FALSE.test(String(value)) ? false : value);
  if (type !== "number" && type !== "integer") return value;
  return typeof value === "string" && !DECIMAL.test(value) ? value : Number(value);
}

/** An alternative that takes the value as it is wins over the first that takes it converted. */
function coerceUnion(value: Json, alternatives: JsonObject[], reading: Reading): Json {
  const readings = alternatives.map((option) => ({ option, read: coerce(value, option, reading) }));
  const fitting = readings.filter(({ option, read }) => fits(read, option, reading));
  const best =
    fitting.find(({ read }) => sameJson(read, value)) ?? fitting.find(({ option }) => fits(value, option, reading));
  return (best ?? fitting[0])?.read ?? value;
}

function coerce(value: Json, written: Json | undefined, reading: Reading): Json {
  if (!isObject(written) || value === null) return value;
  const schema = dereference(written, reading.root);
  const alternatives = alternativesOf(schema);
  if (alternatives) return coerceUnion(value, alternatives, reading);
  if (isObject(value)) return isObject(schema.properties) ? coerceObject(value, schema, reading) : value;
  if (!Array.isArray(value)) return coerceScalar(value, schema.type);
  const items = value.map((item) => coerce(item, schema.items, reading));
  return schema.uniqueItems ? [...new Set(items)] : items;
}

function coerceObject(value: JsonObject, schema: JsonObject, reading: Reading): JsonObject {
  const properties = isObject(schema.properties) ? schema.properties : {};
  const required = Array.isArray(schema.required) ? schema.required : [];
  const entries = Object.entries(properties).flatMap(([name, property]) => {
    const given = getAt(value, [name]);
    // Models write null for an optional field that they mean to leave out.
    const isLeftOut =
      given === null && !required.includes(name) && isObject(property) && !fits(null, property, reading);
    if (given !== undefined && !isLeftOut) return [[name, coerce(given, property, reading)]];
    const fallback = getAt(property, ["default"]);
    return fallback === undefined || (fallback === null && reading.absent === "omitted") ? [] : [[name, fallback]];
  });
  const extras = schema.additionalProperties ? omit(value, ...Object.keys(properties)) : {};
  return { ...Object.fromEntries(entries), ...extras };
}

export function readObject(
  text: string,
  schema: JsonObject,
  options: ReadOptions,
): { value: JsonObject } | { problems: string[] } | { unreadable: string } {
  try {
    const parsed: Json = JSON.parse(text);
    if (!isObject(parsed)) return { unreadable: "it must be a JSON object" };
    const value = coerceObject(parsed, schema, { ...options, root: schema });
    const problems = schemaProblems(value, schema);
    return problems.length ? { problems } : { value };
  } catch (error) {
    return { unreadable: messageOf(error) };
  }
}
