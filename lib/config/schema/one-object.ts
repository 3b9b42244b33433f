// A tool's arguments are one object, but its schema may build that object from references, `allOf` parts and unions.
import { isObject, type Json, type JsonObject, omit } from "@/lib/base/json";
import { spendOnJson } from "@/lib/base/step-limit";
import {
  dereference,
  literalOf,
  propertyEntries,
  referredBy,
  requiredOf,
  schemaFields,
  schemasIn,
} from "./json-schema";

const COMPOSING = ["$ref", "allOf", "anyOf", "oneOf"];
/** A longer list of choices would teach a model nothing more. */
const MOST_CHOICES = 20;
const LONGEST_CHOICES = 2000;

export function isComposed(schema: JsonObject): boolean {
  return COMPOSING.some((keyword) => schema[keyword] !== undefined && schema[keyword] !== null);
}

export function propertiesOf(schema: JsonObject): JsonObject {
  return isObject(schema.properties) ? schema.properties : {};
}

function conjunctsOf(schema: JsonObject, root: JsonObject): JsonObject[] {
  const referred = typeof schema.$ref === "string" && referredBy(schema.$ref, root);
  return [...(referred ? [referred] : []), ...schemasIn(schema.allOf)];
}

export function choicesOf(schema: JsonObject): JsonObject[] {
  return [...schemasIn(schema.anyOf), ...schemasIn(schema.oneOf)];
}

/** Each is visited once, so references that loop or multiply cost nothing extra. */
function reached(start: JsonObject[], next: (schema: JsonObject) => JsonObject[]): JsonObject[] {
  const all = new Set(start);
  for (const schema of all) for (const part of next(schema)) all.add(part);
  return [...all];
}

/** The schema, and those that a value must fit with it. */
export function certainParts(schema: JsonObject, root: JsonObject): JsonObject[] {
  return reached([schema], (part) => conjunctsOf(part, root));
}

/** The schemas, and all that may describe the same value. */
export function possibleParts(schemas: JsonObject[], root: JsonObject): JsonObject[] {
  return reached(schemas, (part) => [...conjunctsOf(part, root), ...choicesOf(part)]);
}

/** For each property, the different schemas that the parts give it. */
function definitionsIn(parts: JsonObject[]): Map<string, JsonObject[]> {
  const found = new Map<string, Map<string, JsonObject>>();
  for (const [name, written] of parts.flatMap(propertyEntries)) {
    if (written === false) continue;
    const schema = isObject(written) ? written : {};
    found.set(name, (found.get(name) ?? new Map()).set(JSON.stringify(spendOnJson(schema)), schema));
  }
  return new Map([...found].map(([name, schemas]) => [name, [...schemas.values()]]));
}

function isShaped(schema: JsonObject): boolean {
  return isComposed(schema) || ["type", "enum", "const", "properties"].some((keyword) => keyword in schema);
}

/** Where two disagree on a plain keyword, the first counts: it is the one nearest the top. */
function allOf(schemas: JsonObject[]): JsonObject {
  const nested = schemas.filter((schema) => isComposed(schema) || schema.properties);
  return nested.length > 1 ? { allOf: schemas } : Object.assign({}, ...schemas.toReversed());
}

function literalsOf(schema: JsonObject): Json[] | undefined {
  if (schema.const !== undefined) return [schema.const];
  return Array.isArray(schema.enum) ? schema.enum : undefined;
}

function anyOf(written: JsonObject[]): JsonObject {
  const schemas = written.some(isShaped) ? written.filter(isShaped) : written;
  if (schemas.length < 2) return schemas[0] ?? {};
  if (!schemas.every(literalsOf)) return { anyOf: schemas };
  const description = [...new Set(schemas.flatMap((schema) => schema.description ?? []))].join(" ");
  const values = new Set(schemas.flatMap((schema) => literalsOf(schema) ?? []));
  return { ...literalOf({ enum: [...values] }), ...(description && { description }) };
}

function requiredBy(parts: JsonObject[]): string[] {
  return [...new Set(parts.flatMap(requiredOf))];
}

/** As in `{kind: "pickup", store, note?}`. */
function describeChoice(parts: JsonObject[]): string {
  const [definitions, required] = [definitionsIn(parts), new Set(requiredBy(parts))];
  const words = [...new Set([...definitions.keys(), ...required])].map((name) => {
    const values = literalsOf(definitions.get(name)?.[0] ?? {});
    const value = values?.length === 1 ? `: ${JSON.stringify(values[0])}` : "";
    return `${name}${required.has(name) ? "" : "?"}${value}`;
  });
  return `{${words.join(", ")}}`;
}

export interface OneObject {
  /** It takes whatever the original takes. It can take more, which the tool then refuses. */
  object: JsonObject;
  /** A sentence on the unions that `object` no longer shows, or "". */
  choices: string;
}

/** The schema as one list of properties. References inside the properties stay, and still refer to `root`. */
export function asOneObject(schema: JsonObject, root: JsonObject = schema): OneObject {
  const certain = certainParts(schema, root);
  const unions = certain
    .flatMap((part) => [schemasIn(part.anyOf), schemasIn(part.oneOf)])
    .map((choices) => choices.filter(({ type }) => type !== "null"))
    .filter((choices) => choices.length > 0);
  const [fixed, varying] = [definitionsIn(certain), definitionsIn(possibleParts(unions.flat(), root))];
  const properties = [...new Set([...fixed.keys(), ...varying.keys()])].map((name) => {
    const own = allOf(fixed.get(name) ?? []);
    return [name, isShaped(own) ? own : { ...anyOf(varying.get(name) ?? []), ...own }];
  });

  const required = new Set(requiredBy(certain));
  const sentences: string[] = [];
  for (const union of unions.slice(0, MOST_CHOICES).filter(({ length }) => length <= MOST_CHOICES)) {
    const parts = union.map((choice) => certainParts(choice, root));
    const [first = [], ...others] = parts.map(requiredBy);
    for (const name of first) if (others.every((names) => names.includes(name))) required.add(name);
    const described = [...new Set(parts.map(describeChoice))];
    if (described.length > 1) sentences.push(`Give the arguments of one of these: ${described.join(" or ")}.`);
  }
  const choices = sentences.join(" ");
  const keywords = omit(Object.assign({}, ...certain.toReversed()), ...COMPOSING);
  return {
    object: { ...keywords, type: "object", properties: Object.fromEntries(properties), required: [...required] },
    choices: choices.length > LONGEST_CHOICES ? "" : choices,
  };
}

/** Whether it has arguments that AutoGen would not show, such as those in a union at the top. */
export function hidesArguments(root: JsonObject): boolean {
  if (!isComposed(root)) return false;
  const shown = new Set(schemaFields(dereference(root, root), root).map(({ name }) => name));
  return possibleParts([root], root).some((part) => Object.keys(propertiesOf(part)).some((name) => !shown.has(name)));
}
