import { type Schema, Validator } from "@cfworker/json-schema";
import { messageOf } from "@/lib/config/errors";
import { getAt, isObject, type Json, type JsonObject } from "@/lib/config/json";

const FLAGS: Record<string, boolean> = {
  true: true,
  yes: true,
  on: true,
  1: true,
  false: false,
  no: false,
  off: false,
  0: false,
};

/** Pydantic's lenient reading: "3" is a number, extras are dropped, and defaults fill the gaps. */
function coerce(value: Json, schema: Json | undefined): Json {
  if (!isObject(schema) || value === null) return value;
  if (Array.isArray(schema.anyOf)) {
    const options = schema.anyOf.filter((option) => !isObject(option) || option.type !== "null");
    return options.length === 1 ? coerce(value, options[0]) : value;
  }
  if (Array.isArray(value)) return value.map((item) => coerce(item, schema.items));
  if (isObject(value)) return isObject(schema.properties) ? coerceObject(value, schema) : value;
  if (schema.type === "boolean") return getAt(FLAGS, [String(value).toLowerCase()]) ?? value;
  const isNumeric = schema.type === "number" || schema.type === "integer";
  return isNumeric && typeof value === "string" && value.trim() !== "" && Number.isFinite(Number(value))
    ? Number(value)
    : value;
}

function coerceObject(value: JsonObject, schema: JsonObject): JsonObject {
  const entries = Object.entries(isObject(schema.properties) ? schema.properties : {}).flatMap(([name, property]) => {
    const given = getAt(value, [name]);
    const fallback = getAt(property, ["default"]);
    // A null for an argument whose default is null means that it was left out.
    if (given === undefined || (given === null && fallback === null))
      return (fallback ?? null) === null ? [] : [[name, fallback]];
    return [[name, coerce(given, property)]];
  });
  return Object.fromEntries(entries);
}

/** Where `value` departs from a JSON Schema, one line each. */
export function schemaProblems(value: Json, schema: JsonObject): string[] {
  // The validator writes notes on the schema that it is given.
  const { errors } = new Validator(structuredClone(schema) as Schema, "2020-12", false).validate(value);
  return errors
    .filter(({ keyword }) => !["properties", "items", "$ref", "additionalProperties", "false"].includes(keyword))
    .map(({ instanceLocation, error }) => `${instanceLocation.replace(/^#\/?/, "").replace(/.$/, "$&: ")}${error}`);
}

/** A call's arguments as its tool wants them, or what to tell the model. */
export function readArguments(text: string, schema: JsonObject): { arguments: JsonObject } | { problem: string } {
  try {
    // Some models write nothing for a tool that takes nothing.
    const parsed: Json = text.trim() === "" ? {} : JSON.parse(text);
    if (!isObject(parsed)) return { problem: "Error: the arguments must be a JSON object." };
    const coerced = coerceObject(parsed, schema);
    const problems = schemaProblems(coerced, schema);
    return problems.length
      ? { problem: `The arguments do not fit the tool:\n${problems.join("\n")}` }
      : { arguments: coerced };
  } catch (error) {
    return { problem: `Error: ${messageOf(error)}` };
  }
}
