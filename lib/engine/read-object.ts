// Reads what a model wrote against a JSON Schema, as leniently as Pydantic: "3" is a number, extras are dropped, and
// defaults fill the gaps.
import { type Schema, Validator } from "@cfworker/json-schema";
import { messageOf } from "@/lib/base/errors";
import {
  type ExactJson,
  type ExactObject,
  exactNumber,
  holdsLongInteger,
  isExactObject,
  parseExact,
  rounded,
  stringifyExact,
} from "@/lib/base/exact-json";
import { getAt, isObject, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import { alternativesOf, dereference, pick } from "@/lib/config/schema/json-schema";

const TRUE = /^(true|t|yes|y|on|1)$/i;
const FALSE = /^(false|f|no|n|off|0)$/i;
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** These only announce the more exact errors that follow them. */
const SUMMARY_KEYWORDS = ["properties", "items", "$ref", "additionalProperties", "false"];

interface ReadOptions {
  /** What becomes of an optional field that is left out and has no default but null. */
  absent: "null" | "omitted";
}

type ReadContext = ReadOptions & { root: JsonObject };

function simplifyError(error: string): string {
  return error
    .replace(/^Instance type "(\w+)" is invalid\. Expected (.+)\.$/, "Expected $2, not $1.")
    .replace("Instance does not have required property", "Missing")
    .replace(/^Instance/, "It");
}

/** The validator sees long integers rounded, so two ids that are close look the same to it. */
function isFalseRepeat(whole: ExactJson, location: string): boolean {
  const keys = location
    .split("/")
    .slice(1)
    .map((key) => decodeURIComponent(key).replaceAll("~1", "/").replaceAll("~0", "~"));
  const items = getAt(whole, keys);
  return (
    Array.isArray(items) &&
    holdsLongInteger(items) &&
    new Set(items.map((item) => stringifyExact(item))).size === items.length
  );
}

/** Where `value` departs from a JSON Schema, one line each. */
export function schemaProblems(value: ExactJson, schema: JsonObject): string[] {
  // The validator writes notes on the schema that it is given, and refuses a part that occurs twice in it.
  const validator = new Validator(JSON.parse(JSON.stringify(schema)) as Schema, "2020-12", false);
  const { errors } = validator.validate(rounded(value));
  return (
    errors
      .filter(({ keyword }) => !SUMMARY_KEYWORDS.includes(keyword))
      .filter(({ keyword, instanceLocation }) => keyword !== "uniqueItems" || !isFalseRepeat(value, instanceLocation))
      // Pydantic takes a time without its offset, which the standard demands.
      .filter(({ keyword, error }) => keyword !== "format" || !error.includes('time"'))
      .map(
        ({ instanceLocation, error }) =>
          `${instanceLocation.replace(/^#\/?/, "").replace(/.$/, "$&: ")}${simplifyError(error)}`,
      )
  );
}

function fits(value: ExactJson, schema: JsonObject, { root }: ReadContext): boolean {
  return !schemaProblems(value, { ...schema, ...pick(root, ["$defs", "definitions"]) }).length;
}

function coerceScalar(value: string | number | bigint | boolean, type: Json | undefined): ExactJson {
  if (type === "boolean") return TRUE.test(String(value)) || (FALSE.test(String(value)) ? false : value);
  if (type !== "number" && type !== "integer") return value;
  if (typeof value !== "string") return typeof value === "boolean" ? Number(value) : value;
  return DECIMAL.test(value) ? exactNumber(value.trim()) : value;
}

/** How many of an object's fields a reading of it keeps. */
function keptFields(value: ExactJson, read: ExactJson): number {
  return isExactObject(value) && isExactObject(read)
    ? Object.keys(value).filter((name) => Object.hasOwn(read, name)).length
    : 0;
}

/** Of the alternatives that keep the most fields, one that takes the value as it is wins over the first that converts it. */
function coerceUnion(value: ExactJson, alternatives: JsonObject[], reading: ReadContext): ExactJson {
  const readings = alternatives.map((option) => ({ option, read: coerce(value, option, reading) }));
  const all = readings.filter(({ option, read }) => fits(read, option, reading));
  const most = Math.max(...all.map(({ read }) => keptFields(value, read)));
  const fitting = all.filter(({ read }) => keptFields(value, read) === most);
  const best =
    fitting.find(({ read }) => sameJson(read, value)) ?? fitting.find(({ option }) => fits(value, option, reading));
  return (best ?? fitting[0])?.read ?? value;
}

function coerce(value: ExactJson, written: Json | undefined, reading: ReadContext): ExactJson {
  if (!isObject(written) || value === null) return value;
  const schema = dereference(written, reading.root);
  const alternatives = alternativesOf(schema);
  if (alternatives) return coerceUnion(value, alternatives, reading);
  if (isExactObject(value)) return isObject(schema.properties) ? coerceObject(value, schema, reading) : value;
  if (!Array.isArray(value)) return coerceScalar(value, schema.type);
  const items = value.map((item) => coerce(item, schema.items, reading));
  return schema.uniqueItems ? [...new Set(items)] : items;
}

function coerceObject(value: ExactObject, schema: JsonObject, reading: ReadContext): ExactObject {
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
  const extras = schema.additionalProperties
    ? Object.entries(value).filter(([name]) => !Object.hasOwn(properties, name))
    : [];
  return Object.fromEntries([...entries, ...extras]);
}

function roundedWithText(object: ExactObject): { value: JsonObject; exact?: string } {
  const exact = stringifyExact(object);
  const value: JsonObject = JSON.parse(exact);
  return holdsLongInteger(object) ? { value, exact } : { value };
}

/** `value` has its long integers rounded. If there are any, `exact` is its JSON text with their digits. */
export function readObject(
  text: string,
  schema: JsonObject,
  options: ReadOptions,
): { value: JsonObject; exact?: string } | { problems: string[] } | { unreadable: string } {
  try {
    const parsed = parseExact(text);
    if (!isExactObject(parsed)) return { unreadable: "it must be a JSON object" };
    const value = coerceObject(parsed, schema, { ...options, root: schema });
    const problems = schemaProblems(value, schema);
    return problems.length ? { problems } : roundedWithText(value);
  } catch (error) {
    return { unreadable: messageOf(error) };
  }
}
