// AutoGen passes a JSON Schema through Pydantic before a model sees it. This gives the same result.
import { isObject, type JsonObject, omit } from "./json";

/** Python's `str.title()` of a field's name. */
function titleOf(name: string): string {
  const words = name.replaceAll("_", " ").toLowerCase();
  return words.replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()).trim();
}

function normaliseType(schema: JsonObject): JsonObject {
  if (Array.isArray(schema.type)) return { ...omit(schema, "type"), anyOf: schema.type.map((type) => ({ type })) };
  if (isObject(schema.items)) return { ...schema, items: normaliseType(schema.items) };
  if (schema.type !== "object") return schema;
  if (!isObject(schema.properties)) return { additionalProperties: true, ...schema };
  return { title: "DynamicModel", ...schema, properties: normaliseProperties(schema) };
}

/** Each property gets a title from its name, and an optional one a default. */
export function normaliseProperties(schema: JsonObject): JsonObject {
  const required = Array.isArray(schema.required) ? schema.required : [];
  const properties = Object.entries(isObject(schema.properties) ? schema.properties : {});
  return Object.fromEntries(
    properties.map(([name, property]) => {
      if (!isObject(property)) return [name, property];
      const title = isObject(property.properties) ? {} : { title: titleOf(name) };
      return [name, { ...(required.includes(name) ? {} : { default: null }), ...normaliseType(property), ...title }];
    }),
  );
}

export function toolParameters(schema: JsonObject): JsonObject {
  return {
    type: "object",
    properties: normaliseProperties(schema),
    required: Array.isArray(schema.required) ? schema.required : [],
    additionalProperties: false,
    ...(isObject(schema.$defs) && { $defs: schema.$defs }),
  };
}
