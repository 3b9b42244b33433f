// Reading the JSON Schemas that users write, and the habits that Pydantic has in writing them.
import { getAt, isObject, type Json, type JsonObject, sameJson } from "@/lib/base/json";

export const BOUNDS = [
  ...["minLength", "maxLength", "pattern", "minItems", "maxItems"],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
];

/** How a parameter that JavaScript code declares as a bigint is shown to a model, and known again in a call. */
export const BIGINT_SCHEMA = { type: "integer", format: "int64" } as const;

export function pick(schema: JsonObject, keys: string[]): JsonObject {
  return Object.fromEntries(Object.entries(schema).filter(([key]) => keys.includes(key)));
}

export function schemasIn(value: Json | undefined): JsonObject[] {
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
export function referredBy(reference: string, root: JsonObject): JsonObject | undefined {
  const [start, ...keys] = reference.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  const found = start === "#" ? (getAt(root, keys) ?? getAt(root, keys.map(withoutPercents))) : undefined;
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
  const within = (value: Json | undefined): string[] => {
    if (typeof value !== "object" || value === null) return [];
    const own = isObject(value) && typeof value.$ref === "string" ? [value.$ref] : [];
    return [...own, ...Object.values(value).flatMap(within)];
  };
  return [...new Set(within(root))]
    .filter((reference) => !referredBy(reference, root))
    .map((reference) => `The schema refers to “${reference}”, which it does not hold; define that under "$defs".`);
}

export interface SchemaField {
  name: string;
  schema: JsonObject;
  isRequired: boolean;
}

/** An object's fields, with those of its `allOf` parts. */
export function schemaFields(schema: JsonObject, root: JsonObject): SchemaField[] {
  const parts = [...schemasIn(schema.allOf), schema].map((part) => dereference(part, root));
  const required = parts.flatMap((part) => (Array.isArray(part.required) ? part.required : []));
  const properties = new Map(parts.flatMap((part) => Object.entries(isObject(part.properties) ? part.properties : {})));
  return [...properties].map(([name, field]) => ({
    name,
    schema: isObject(field) ? field : {},
    isRequired: required.includes(name),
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
  return schema.type.map((type) => (type === "null" ? { type } : { ...schema, type }));
}

/** A union as Pydantic writes it: flat, without repeats, and with null last. */
export function unionOf(alternatives: JsonObject[]): JsonObject {
  const all = alternatives.flatMap((option) => (option.anyOf ? schemasIn(option.anyOf) : [option]));
  const anyOf = all
    .filter((option, index) => all.findIndex((other) => sameJson(other, option)) === index)
    .sort((left, right) => Number(left.type === "null") - Number(right.type === "null"));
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
  const [type, ...otherTypes] = new Set(values.map(typeOfValue));
  return { ...(values.length === 1 ? { const: values[0] } : { enum: values }), ...(!otherTypes.length && { type }) };
}

/** The title that Pydantic makes from a field's name. */
export function titleOf(name: string): string {
  const words = name.replaceAll("_", " ").toLowerCase();
  return words.replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()).trim();
}
