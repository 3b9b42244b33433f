import { isObject, type JsonObject, omit, sameJson } from "@/lib/base/json";
import { pick, requiredOf } from "@/lib/config/schema/json-schema";
import { asOneObject, isComposed, propertiesOf } from "@/lib/config/schema/one-object";
import type { Limits } from "../habits/tool-limits";
import { ArgumentNames } from "./argument-names";
import { argumentRule } from "./names";
import { ollamaSchema } from "./ollama-schema";
import { plainSchema } from "./plain-schema";
import { hasPortableReferences, withDefinitions } from "./references";
import { hasType, repaired, withTupleItems } from "./repair";
import { allSchemas, mapSchemas } from "./subschemas";

/** OpenAI refuses these at the top, as it does unions. */
const NOT_AT_TOP = ["enum", "const", "not"];

export interface FittedParameters {
  /** The original itself, if the provider takes that. */
  schema: JsonObject;
  /** For the tool's description, since not every protocol sends the schema's own. */
  note: string;
  names?: ArgumentNames | undefined;
  /** It meets the demands of strict mode. */
  isClosed: boolean;
}

function isClosed(root: JsonObject): boolean {
  return allSchemas(root).every((schema) => {
    if (schema.oneOf || schema.allOf || !(schema.type || schema.anyOf || schema.$ref)) return false;
    const required = new Set(requiredOf(schema));
    const isAllRequired = Object.keys(propertiesOf(schema)).every((name) => required.has(name));
    return !hasType(schema, "object") || (schema.additionalProperties === false && isAllRequired);
  });
}

function isLegal(schema: JsonObject): boolean {
  const isOneObject = schema.type === "object" && isObject(schema.properties) && !isComposed(schema);
  return (
    isOneObject &&
    !NOT_AT_TOP.some((keyword) => keyword in schema) &&
    sameJson(repaired(schema), schema) &&
    hasPortableReferences(schema)
  );
}

function needsPlainForm(root: JsonObject, limits: Limits): boolean {
  if (limits.has("plain_schemas")) return true;
  return limits.has("ollama_schemas") && allSchemas(root).some(({ $ref, allOf, oneOf }) => $ref || allOf || oneOf);
}

export function fitParameters(original: JsonObject, limits: Limits): FittedParameters {
  const rule = argumentRule(limits);
  const wasLegal = isLegal(original);
  const whole = withDefinitions(original);
  const names = rule && ArgumentNames.of(whole, rule);
  let [schema, note] = [original, ""];
  if (!wasLegal || names || needsPlainForm(whole, limits)) {
    const root = names?.schema() ?? whole;
    const { object, choices } = asOneObject(root);
    // Definitions that only the top referred to are left behind.
    schema = withDefinitions({ ...omit(object, ...NOT_AT_TOP), ...pick(root, ["$defs"]) });
    note = choices;
    if (needsPlainForm(schema, limits)) schema = plainSchema(schema);
  }
  if (limits.has("ollama_schemas")) schema = ollamaSchema(schema);
  if (limits.has("tuple_items")) schema = mapSchemas(schema, withTupleItems);
  return { schema, note, names, isClosed: isClosed(schema) };
}
