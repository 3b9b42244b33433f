import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";

/** Keywords that hold a schema, a list of them, and one under each name. */
export const HOLDS_ONE = [
  ...["items", "additionalItems", "unevaluatedItems", "contains", "not", "if", "then", "else"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
];
export const HOLDS_LIST = ["allOf", "anyOf", "oneOf", "prefixItems"];
export const HOLDS_NAMED = ["properties", "patternProperties", "dependentSchemas", "$defs", "definitions"];

export function mapValues(object: JsonObject, change: (value: Json, key: string) => Json | undefined): JsonObject {
  const entries = Object.entries(object).map(([key, value]) => [key, value === undefined ? value : change(value, key)]);
  spendSteps(10 + 4 * entries.length);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A copy with `change` applied to each schema directly inside. A default or an example is data, and is left alone. */
export function mapSubschemas(schema: JsonObject, change: (inner: JsonObject) => JsonObject): JsonObject {
  const each = (value: Json): Json => (isObject(value) ? change(value) : value);
  return mapValues(schema, (value, keyword) => {
    if (HOLDS_ONE.includes(keyword)) return each(value);
    if (HOLDS_LIST.includes(keyword) && Array.isArray(value)) return value.map(each);
    return HOLDS_NAMED.includes(keyword) && isObject(value) ? mapValues(value, each) : value;
  });
}

/** A copy with `change` applied to every schema, the inner ones first. */
export function mapSchemas(schema: JsonObject, change: (schema: JsonObject) => JsonObject): JsonObject {
  return change(mapSubschemas(schema, (inner) => mapSchemas(inner, change)));
}

/** The schema and every one inside it. */
export function allSchemas(root: JsonObject): JsonObject[] {
  const all = [root];
  for (const schema of all) {
    mapSubschemas(schema, (inner) => {
      all.push(inner);
      return inner;
    });
  }
  return all;
}

/** The sentences that are given, as one description. */
export function sentences(...texts: (Json | undefined)[]): string {
  return texts.filter((text) => typeof text === "string" && text).join(" ");
}
