// A tool's schema with no trace of some arguments. It may allow more than the tool does, so a call is checked again,
// against the whole schema, once those arguments are in it.
import { getAt, isObject, type Json, type JsonObject, omit, setAt } from "@/lib/base/json";
import { spendOnJson, spendSteps } from "@/lib/base/step-limit";
import { pointedAt, referredBy, requiredOf, schemasIn } from "./json-schema";

const COMBINING = ["allOf", "anyOf", "oneOf"];
const DEFINITIONS = ["$defs", "definitions"];
const DEFINITION = /^#\/(\$defs|definitions)\/([\w.-]+)$/;
/** These speak of an object's fields by name or show their values. */
const NAMING = [
  ...["default", "examples", "example", "const", "enum", "discriminator", "propertyNames"],
  ...["not", "dependentRequired", "dependentSchemas", "dependencies"],
];
const CONDITIONAL = ["if", "then", "else"];

function mentions(value: Json | undefined, name: string): boolean {
  return value !== undefined && JSON.stringify(spendOnJson(value)).includes(JSON.stringify(name));
}

/** A definition may be used elsewhere too, so it is copied before it is changed. */
function inlined(schema: JsonObject, root: JsonObject): JsonObject {
  const target = typeof schema.$ref === "string" && referredBy(schema.$ref, root);
  if (!target) return schema;
  const [own, referred] = [omit(schema, "$ref"), omit(inlined(target, root), ...DEFINITIONS)];
  const collides = ["properties", "required", ...COMBINING].some((key) => key in own && key in referred);
  return collides ? { ...own, allOf: [...schemasIn(own.allOf), referred] } : { ...referred, ...own };
}

/** All that the model could write for it is `{}`. */
function isEmptied({ properties, additionalProperties, patternProperties, ...rest }: JsonObject): boolean {
  const hasMore = additionalProperties || patternProperties || COMBINING.some((key) => key in rest);
  return isObject(properties) && !Object.keys(properties).length && !hasMore;
}

function without(written: JsonObject, path: string[], root: JsonObject): JsonObject {
  spendSteps(50 + 4 * Object.keys(written).length);
  const [name = "", ...rest] = path;
  const leaf = path.at(-1) ?? "";
  let schema = inlined(written, root);
  const naming = NAMING.filter((key) => mentions(schema[key], leaf));
  const conditional = CONDITIONAL.some((key) => mentions(schema[key], leaf)) ? CONDITIONAL : [];
  schema = omit(schema, ...naming, ...conditional, "minProperties");
  for (const key of COMBINING.filter((own) => Array.isArray(schema[own]))) {
    const parts = schemasIn(schema[key]).map((part) => without(part, path, root));
    // Without the argument, a call may fit more than one of the alternatives.
    schema = { ...omit(schema, key), [key === "oneOf" && !schema.anyOf ? "anyOf" : key]: parts };
  }
  const property = getAt(schema, ["properties", name]);
  if (rest.length) {
    if (!isObject(property)) return schema;
    const inner = without(property, rest, root);
    const wasFree = isEmptied(inlined(property, root));
    if (wasFree || !isEmptied(inner)) return setAt(schema, ["properties", name], inner);
  }
  if (property !== undefined) schema = setAt(schema, ["properties", name], undefined);
  return schema.required ? { ...schema, required: requiredOf(schema).filter((other) => other !== name) } : schema;
}

/** Keeps the definitions that are still referred to. What a reference found elsewhere in `original` becomes one too. */
function withDefinitions(schema: JsonObject, original: JsonObject): JsonObject {
  const places = new Map<string, [group: string, name: string]>();
  const copy = (value: Json | undefined): Json | undefined => {
    spendSteps(4);
    if (Array.isArray(value)) return value.map((item) => copy(item) ?? null);
    if (!isObject(value)) return value;
    const own = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
    const { $ref } = value;
    if (typeof $ref !== "string" || pointedAt($ref, original) === undefined) return own;
    const [, group = "$defs", name = `_${places.size}`] = DEFINITION.exec($ref) ?? [];
    if (!places.has($ref)) places.set($ref, [group, name]);
    return { ...own, $ref: `#/${places.get($ref)?.join("/")}` };
  };
  const anchored = DEFINITIONS.filter((key) => mentions(original[key], "$anchor") || mentions(original[key], "$id"));
  let result = copy(omit(schema, ...DEFINITIONS.filter((key) => !anchored.includes(key)))) as JsonObject;
  for (const [reference, place] of places) {
    const target = pointedAt(reference, original);
    result = setAt(result, place, copy(target === original ? omit(original, ...DEFINITIONS) : target));
  }
  return result;
}

export function withoutArguments(parameters: JsonObject, paths: string[][]): JsonObject {
  return withDefinitions(
    paths.reduce((schema, path) => without(schema, path, parameters), parameters),
    parameters,
  );
}
