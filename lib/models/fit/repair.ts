// Makes a schema valid JSON Schema 2020-12, which Anthropic and OpenAI check, and repairs what every provider refuses.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { requiredOf } from "@/lib/config/schema/json-schema";
import { HOLDS_LIST, HOLDS_NAMED, HOLDS_ONE, mapSubschemas, mapValues } from "./subschemas";

/** Below this depth a value may be anything. */
const DEEPEST = 64;

const TYPES = ["string", "number", "integer", "boolean", "array", "object", "null"];
const TYPE_ALIASES = {
  ...{ str: "string", text: "string", file: "string", int: "integer", long: "integer" },
  ...{ float: "number", double: "number", bool: "boolean", list: "array", dict: "object" },
};

const TEXTS = ["title", "description", "format", "pattern", "$ref", "$schema", "$id", "$comment"];
const COUNTS = ["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"];
const NUMBERS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"];
const FLAGS = ["uniqueItems", "deprecated", "readOnly", "writeOnly"];
/** For these, `true` and `false` are common, and every provider reads them. */
const MAY_BE_FLAG = ["additionalProperties", "unevaluatedProperties", "unevaluatedItems"];

function repairType(written: Json): Json | undefined {
  const names = [written].flat().map((type) => String(type).toLowerCase());
  const types = [...new Set(names.map((name) => String(getAt(TYPE_ALIASES, [name]) ?? name)))];
  if (!types.length || !types.every((type) => TYPES.includes(type))) return undefined;
  return Array.isArray(written) ? types : types[0];
}

/** `true` allows anything, and a bare word is taken for a type. */
function asSchema(value: Json): JsonObject {
  if (isObject(value)) return value;
  return typeof value === "string" ? { type: value } : {};
}

/** Undefined for a value that the keyword cannot have. */
function repairValue(value: Json, keyword: string): Json | undefined {
  if (value === null) return keyword === "default" || keyword === "const" ? value : undefined;
  const only = (isValid: boolean): Json | undefined => (isValid ? value : undefined);
  if (keyword === "type") return repairType(value);
  if (keyword === "enum") return only(Array.isArray(value) && value.length > 0);
  if (keyword === "examples") return Array.isArray(value) ? value : [value];
  if (keyword === "required") return Array.isArray(value) ? [...new Set(requiredOf({ required: value }))] : undefined;
  if (TEXTS.includes(keyword)) return only(typeof value === "string");
  if (COUNTS.includes(keyword)) return only(Number.isInteger(value) && Number(value) >= 0);
  if (NUMBERS.includes(keyword)) return only(typeof value === "number");
  if (FLAGS.includes(keyword)) return only(typeof value === "boolean");
  if (MAY_BE_FLAG.includes(keyword) && typeof value === "boolean") return value;
  if (HOLDS_ONE.includes(keyword)) return value === false ? undefined : asSchema(value);
  if (HOLDS_LIST.includes(keyword)) {
    const schemas = Array.isArray(value) ? value.filter((item) => item !== false).map(asSchema) : [];
    return schemas.length ? schemas : undefined;
  }
  if (!HOLDS_NAMED.includes(keyword)) return value;
  return isObject(value) ? mapValues(value, (item) => (item === false ? undefined : asSchema(item))) : {};
}

/** Tuples, exclusive bounds and `required: true`, as drafts 3 to 7 write them. */
function inCurrentDraft(written: JsonObject): JsonObject {
  const schema = { ...written };
  if (Array.isArray(written.items)) {
    Object.assign(schema, { prefixItems: written.items, items: written.additionalItems ?? {} });
    delete schema.additionalItems;
  }
  if (schema.items === false) {
    Object.assign(schema, { items: {}, maxItems: Array.isArray(schema.prefixItems) ? schema.prefixItems.length : 0 });
  }
  for (const [flag, bound] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" })) {
    if (written[flag] === true) Object.assign(schema, { [flag]: written[bound], [bound]: undefined });
  }
  const properties = isObject(written.properties) ? written.properties : {};
  const marked = Object.keys(properties).filter((name) => getAt(properties, [name, "required"]) === true);
  return marked.length ? { ...schema, required: [...requiredOf(written), ...marked] } : schema;
}

export function hasType(schema: JsonObject, type: string): boolean {
  return [schema.type].flat().includes(type);
}

/** Equal to `written` if nothing is wrong with that. References are not followed. */
export function repaired(written: JsonObject, depth = 0): JsonObject {
  if (depth > DEEPEST) return {};
  const schema = mapValues(inCurrentDraft(written), repairValue);
  if (hasType(schema, "array") && !schema.items && !schema.prefixItems) schema.items = {};
  return mapSubschemas(schema, (inner) => repaired(inner, depth + 1));
}

/** OpenAI wants `items` even beside `prefixItems`. AutoGen sends none, so it is added only on demand. */
export function withTupleItems(schema: JsonObject): JsonObject {
  return schema.prefixItems && !schema.items ? { ...schema, items: {} } : schema;
}
