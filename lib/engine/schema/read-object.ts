// Reads what a model wrote against a JSON Schema, as leniently as Pydantic: "3" is a number, extras are dropped, and
// defaults fill the gaps.
import { messageOf } from "@/lib/base/errors";
import { getAt, isObject, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import {
  type ExactJson,
  type ExactObject,
  exactNumber,
  holdsLongInteger,
  isExactObject,
  parseExact,
  rounded,
  stringifyExact,
} from "@/lib/base/json/exact";
import { assertJsonLimits } from "@/lib/base/json/limits";
import { memoizeByObject } from "@/lib/base/memoize";
import { spendOnJson, spendOnText, spendSteps } from "@/lib/base/step-limit";
import { alternativesOf, dereference } from "@/lib/config/schema/json-schema";
import { Validator, withCheckLimits } from "./validator";

const TRUE = /^(true|t|yes|y|on|1)$/i;
const FALSE = /^(false|f|no|n|off|0)$/i;
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

interface ReadOptions {
  /** What becomes of an optional field that is left out and has no default but null. */
  absent: "null" | "omitted";
}

interface ReadContext extends ReadOptions {
  root: JsonObject;
  validator: Validator;
  /** What each referred schema has made of each value, since the alternatives of nested unions meet the same again. */
  readings(schema: JsonObject): Map<ExactJson, ExactJson>;
}

function fits(value: ExactJson, schema: JsonObject, { validator }: ReadContext): boolean {
  return validator.fits(value, schema);
}

function coerceScalar(value: string | number | bigint | boolean, type: Json | undefined): ExactJson {
  if (type === "boolean") return TRUE.test(String(value)) || (FALSE.test(String(value)) ? false : value);
  if (type !== "number" && type !== "integer") return value;
  if (typeof value !== "string") return typeof value === "boolean" ? Number(value) : value;
  return DECIMAL.test(spendOnText(value)) ? exactNumber(value.trim()) : value;
}

/** How many of an object's fields a reading of it keeps. */
function keptFields(value: ExactJson, read: ExactJson): number {
  if (!isExactObject(value) || !isExactObject(read)) return 0;
  const names = Object.keys(read);
  spendSteps(names.length);
  return names.filter((name) => Object.hasOwn(value, name)).length;
}

/** Of the alternatives that keep the most fields, one that takes the value as it is wins over the first that converts it. */
function coerceUnion(value: ExactJson, alternatives: JsonObject[], reading: ReadContext): ExactJson {
  const readings = alternatives.map((option) => ({ option, read: coerce(value, option, reading) }));
  const all = readings.filter(({ option, read }) => fits(read, option, reading));
  const most = all.reduce((kept, { read }) => Math.max(kept, keptFields(value, read)), 0);
  const fitting = all.filter(({ read }) => keptFields(value, read) === most);
  if (fitting.length < 2) return fitting[0]?.read ?? value;
  const best =
    fitting.find(({ read }) => sameJson(spendOnJson(read), value)) ??
    fitting.find(({ option }) => fits(value, option, reading));
  return (best ?? fitting[0])?.read ?? value;
}

function coerce(value: ExactJson, written: Json | undefined, reading: ReadContext): ExactJson {
  spendSteps(2);
  if (!isObject(written) || value === null) return value;
  if (written.$ref === undefined) return coerceTo(value, written, reading);
  const schema = dereference(written, reading.root);
  const known = reading.readings(schema);
  // Entered before it is read, because a union may hold itself.
  if (!known.has(value)) known.set(value, value).set(value, coerceTo(value, schema, reading));
  return known.get(value) ?? value;
}

function coerceTo(value: NonNullable<ExactJson>, schema: JsonObject, reading: ReadContext): ExactJson {
  const alternatives = alternativesOf(schema);
  if (alternatives) return coerceUnion(value, alternatives, reading);
  if (isExactObject(value)) return isObject(schema.properties) ? coerceObject(value, schema, reading) : value;
  if (!Array.isArray(value)) return coerceScalar(value, schema.type);
  const items = value.map((item) => coerce(item, schema.items, reading));
  return schema.uniqueItems ? [...new Set(items)] : items;
}

function coerceObject(value: ExactObject, schema: JsonObject, reading: ReadContext): ExactObject {
  const properties = isObject(schema.properties) ? schema.properties : {};
  const required = new Set(Array.isArray(schema.required) ? schema.required : []);
  spendSteps(required.size);
  const entries = Object.entries(properties).flatMap(([name, property]) => {
    spendSteps(3);
    const given = getAt(value, [name]);
    // Models write null for an optional field that they mean to leave out.
    const isLeftOut = given === null && !required.has(name) && isObject(property) && !fits(null, property, reading);
    if (given !== undefined && !isLeftOut) return [[name, coerce(given, property, reading)]];
    const fallback = getAt(property, ["default"]);
    return fallback === undefined || (fallback === null && reading.absent === "omitted")
      ? []
      : [[name, spendOnJson(fallback)]];
  });
  const extras = schema.additionalProperties
    ? Object.entries(value).filter(([name]) => !Object.hasOwn(properties, name))
    : [];
  spendSteps(3 * extras.length);
  return Object.fromEntries([...entries, ...extras]);
}

/** Converts one value as `readObject` would, and checks nothing. `schema` is a part of `root`. */
export function coerceValue(value: Json, schema: Json | undefined, root: JsonObject): Json {
  return withCheckLimits(root, JSON.stringify(value), () => {
    const [validator, readings] = [new Validator(root), memoizeByObject((_: JsonObject) => new Map())];
    return rounded(coerce(value, schema, { absent: "omitted", root, validator, readings }));
  });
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
    assertJsonLimits(text, "it");
    const parsed = parseExact(text);
    if (!isExactObject(parsed)) return { unreadable: "it must be a JSON object" };
    const { value, problems } = withCheckLimits(schema, text, () => {
      const [validator, readings] = [new Validator(schema), memoizeByObject((_: JsonObject) => new Map())];
      const value = coerceObject(parsed, schema, { ...options, root: schema, validator, readings });
      return { value, problems: validator.problems(value) };
    });
    return problems.length ? { problems } : roundedWithText(value);
  } catch (error) {
    return { unreadable: messageOf(error) };
  }
}
