// A call's arguments with their long integers as bigints, for a tool whose arguments the engine has checked.

import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, isExactObject, parseExact } from "@/lib/base/json/exact";
import { alternativesOf, BIGINT_SCHEMA } from "@/lib/config/schema/json-schema";
import type { ToolContext } from "./adapter";

export function exactArguments(args: JsonObject, { writtenArguments }: ToolContext): ExactObject {
  return writtenArguments ? (parseExact(writtenArguments) as ExactObject) : args;
}

/** True of a large quantity such as 5 × 10^24, and hardly ever of an id. */
function isRound(value: bigint): boolean {
  return /^-?\d{1,15}0*$/.test(String(value)) && Number.isFinite(Number(value));
}

function convert(value: ExactJson, written: (Json | undefined)[]): ExactJson {
  const schemas = written.filter(isObject).flatMap((schema) => alternativesOf(schema) ?? schema);
  const within = (...path: (string | number)[]) => schemas.map((schema) => getAt(schema, path));
  const isDeclared = within("format").includes(BIGINT_SCHEMA.format);
  if (typeof value === "number") return isDeclared && Number.isInteger(value) ? BigInt(value) : value;
  if (typeof value === "bigint") return !isDeclared && isRound(value) ? Number(value) : value;
  if (Array.isArray(value)) {
    const isTuple = within("prefixItems").some(Boolean);
    return value.map((item, index) => convert(item, isTuple ? within("prefixItems", index) : within("items")));
  }
  if (!isExactObject(value)) return value;
  const entries = Object.entries(value).map(([name, item = null]) => {
    const named = within("properties", name);
    return [name, convert(item, named.some(Boolean) ? named : within("additionalProperties"))];
  });
  return Object.fromEntries(entries);
}

/** For JavaScript code: a bigint wherever `schema` declares one, and wherever a number would lose digits. */
export function argumentsForCode(args: JsonObject, schema: JsonObject, context: ToolContext): ExactObject {
  return convert(exactArguments(args, context), [schema]) as ExactObject;
}
