// Joins the parts of an `allOf` into one schema.

import { isObject, type Json, type JsonObject, omit } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import { pick, schemasIn } from "../schema/json-schema";

/** Unions multiply when they are joined. Beyond this many alternatives, the API judges the value. */
const MAX_ALTERNATIVES = 64;
const ANNOTATIONS = ["description", "readOnly"];

export const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

const isNull = (schema: JsonObject): boolean => schema.type === "null";
const constrains = (schema: JsonObject): boolean => Object.keys(omit(schema, ...ANNOTATIONS)).length > 0;

function mergePlain(left: JsonObject, right: JsonObject): JsonObject {
  const properties = new Map(Object.entries(objectOf(left.properties)));
  for (const [name, schema] of Object.entries(objectOf(right.properties)))
    properties.set(name, merge(objectOf(properties.get(name)), objectOf(schema)));
  const required = [...new Set([...listOf(left.required), ...listOf(right.required)])];
  spendSteps(5 + 3 * properties.size + required.length);
  return {
    ...left,
    ...right,
    ...(properties.size > 0 && { properties: Object.fromEntries(properties) }),
    ...(required.length > 0 && { required }),
    ...(left.items && right.items && { items: merge(objectOf(left.items), objectOf(right.items)) }),
  };
}

/** A union's own fields go into each alternative, so that choosing one loses none. Null stays if either allows it. */
export function merge(left: JsonObject, right: JsonObject): JsonObject {
  if (!(left.anyOf || right.anyOf) || !constrains(left) || !constrains(right)) return mergePlain(left, right);
  const annotations = pick({ ...left, ...right }, ANNOTATIONS);
  const optionsOf = (schema: JsonObject) => (schema.anyOf ? schemasIn(schema.anyOf) : [omit(schema, ...ANNOTATIONS)]);
  const all = [optionsOf(left), optionsOf(right)];
  const [lefts = [], rights = []] = all.map((options) => options.filter((option) => !isNull(option)));
  if (lefts.length > 1 && rights.length > 1 && lefts.length * rights.length > MAX_ALTERNATIVES) return annotations;
  const pairs = lefts.flatMap((one) => rights.map((other) => mergePlain(one, other)));
  return { ...annotations, anyOf: [...pairs, ...(all.flat().some(isNull) ? [{ type: "null" }] : [])] };
}

/** Flat, as `merge` needs it. */
export function unionOf(options: JsonObject[]): JsonObject {
  return { anyOf: options.flatMap((option) => (option.anyOf ? schemasIn(option.anyOf) : [option])) };
}
