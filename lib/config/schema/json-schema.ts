// Reading the JSON Schemas that users write, and the habits that Pydantic has in writing them.

import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { canonicalJson } from "@/lib/base/json/canonical";
import { spendOnJson, spendSteps, withStepLimit } from "@/lib/base/step-limit";

export const BOUNDS = [
  ...["minLength", "maxLength", "pattern", "minItems", "maxItems"],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
];

/** How a parameter that JavaScript code declares as a bigint is shown to a model, and known again in a call. */
export const BIGINT_SCHEMA = { type: "integer", format: "int64" } as const;

export function pick(schema: JsonObject, keys: string[]): JsonObject {
  const entries = Object.entries(schema);
  spendSteps(8 + 3 * entries.length);
  return Object.fromEntries(entries.filter(([key]) => keys.includes(key)));
}

export function schemasIn(value: Json | undefined): JsonObject[] {
  spendSteps(Array.isArray(value) ? 1 + value.length : 1);
  return Array.isArray(value) ? value.filter(isObject) : [];
}

function withoutPercents(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}

/** What a local reference such as `#/$defs/Name` points at. */
export function pointedAt(reference: string, root: JsonObject): Json | undefined {
  spendSteps(12 + reference.length / 4);
  const [start, ...keys] = reference.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  return start === "#" ? (getAt(root, keys) ?? getAt(root, keys.map(withoutPercents))) : undefined;
}

/** The same, if that is an object. */
export function referredBy(reference: string, root: JsonObject): JsonObject | undefined {
  const found = pointedAt(reference, root);
  return isObject(found) ? found : undefined;
}

/** The schema itself, or the end of the chain of references that it starts. A broken chain allows anything. */
export function dereference(schema: JsonObject, root: JsonObject): JsonObject {
  const seen = new Set<JsonObject>();
  let current = schema;
  while (typeof current.$ref === "string") {
    if (seen.has(current)) return {};
    seen.add(current);
    current = referredBy(current.$ref, root) ?? {};
  }
  return current;
}

export function referenceName(reference: string): string {
  return reference.slice(reference.lastIndexOf("/") + 1);
}

/** One sentence for each reference that points at nothing. */
export function brokenReferences(root: JsonObject): string[] {
  const references = new Set<string>();
  const collect = (value: Json | undefined): void => {
    if (isObject(value) && typeof value.$ref === "string") references.add(value.$ref);
    if (typeof value === "object" && value !== null) Object.values(value).forEach(collect);
  };
  collect(root);
  return [...references]
    .filter((reference) => !referredBy(reference, root))
    .map((reference) => `The schema refers to “${reference}”, which it does not hold; define that under "$defs".`);
}

/** Runs what writes one schema from another, within the limit on steps. The size of the result counts too. */
export function writeSchema<Written>(write: () => Written): Written {
  return withStepLimit("Writing out the schema", () => spendOnJson(write()));
}

export interface SchemaField {
  name: string;
  schema: JsonObject;
  isRequired: boolean;
}

export function requiredOf({ required }: JsonObject): string[] {
  return Array.isArray(required) ? spendOnJson(required).filter((name) => typeof name === "string") : [];
}

export function propertyEntries({ properties }: JsonObject): [string, Json | undefined][] {
  const entries = isObject(properties) ? Object.entries(properties) : [];
  spendSteps(10 * entries.length);
  return entries;
}

/** An object's fields, with those of its `allOf` parts. */
export function schemaFields(schema: JsonObject, root: JsonObject): SchemaField[] {
  const parts = [...schemasIn(schema.allOf), schema].map((part) => dereference(part, root));
  const required = new Set(parts.flatMap(requiredOf));
  const properties = new Map(parts.flatMap(propertyEntries));
  return [...properties].map(([name, field]) => ({
    name,
    schema: isObject(field) ? field : {},
    isRequired: required.has(name),
  }));
}

/** The object schema of these fields, each written by `write`. */
export function objectOf(fields: SchemaField[], write: (field: SchemaField) => JsonObject): JsonObject {
  const required = fields.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map((field) => [field.name, write(field)]));
  return { type: "object", properties, ...(required.length > 0 && { required }) };
}

/** The alternatives of a union, however it is written. Undefined for any other schema. */
export function alternativesOf(schema: JsonObject): JsonObject[] | undefined {
  if (Array.isArray(schema.anyOf) || Array.isArray(schema.oneOf)) return schemasIn(schema.anyOf ?? schema.oneOf);
  if (!Array.isArray(schema.type)) return undefined;
  spendSteps(schema.type.length * (30 + Object.keys(schema).length));
  return schema.type.map((type) => (type === "null" ? { type } : { ...schema, type }));
}

/** A union as Pydantic writes it: flat, without repeats, and with null last. */
export function unionOf(alternatives: JsonObject[]): JsonObject {
  const all = alternatives.flatMap((option) => (option.anyOf ? schemasIn(option.anyOf) : [option]));
  const distinct = new Map<string, JsonObject>();
  for (const option of all) {
    spendSteps(10);
    const key = canonicalJson(spendOnJson(option));
    if (!distinct.has(key)) distinct.set(key, option);
  }
  const anyOf = [...distinct.values()].sort(
    (left, right) => Number(left.type === "null") - Number(right.type === "null"),
  );
  return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? {});
}

/** The one type that a schema allows beside null, or else the schema. */
export function withoutNull(schema: JsonObject): JsonObject {
  const [only, ...others] = schemasIn(schema.anyOf).filter(({ type }) => type !== "null");
  return only && !others.length ? only : schema;
}

function typeOfValue(value: Json): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return Number.isInteger(value) ? "integer" : typeof value;
}

/** The schema of an `enum` or a `const`, whose type follows from its values. Undefined for any other schema. */
export function literalOf(schema: JsonObject): JsonObject | undefined {
  const values = schema.const === undefined ? schema.enum : [schema.const];
  if (!Array.isArray(values)) return undefined;
  const [type, ...otherTypes] = new Set(spendOnJson(values).map(typeOfValue));
  return { ...(values.length === 1 ? { const: values[0] } : { enum: values }), ...(!otherTypes.length && { type }) };
}

/** The title that Pydantic makes from a field's name. */
export function titleOf(name: string): string {
  spendSteps(10 + name.length);
  const words = name.replaceAll("_", " ").toLowerCase();
  return words.replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()).trim();
}
