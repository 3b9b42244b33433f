import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, markLongIntegers, parseExact, stringifyExact } from "@/lib/base/json/exact";
import { spendOnText } from "@/lib/base/step-limit";
import { alternativesOf, dereference, objectOf, pick, schemaFields } from "@/lib/config/schema/json-schema";
import { readObject } from "@/lib/engine/schema/read-object";
import { Validator, withCheckLimits } from "@/lib/engine/schema/validator";

/** A schema that cannot be applied here, such as one with a pattern that JavaScript cannot read, is left to its server. */
function problemsWith(args: ExactJson, schema: JsonObject): string[] {
  try {
    return new Validator(schema).problems(args);
  } catch {
    return [];
  }
}

/** The plain objects that a schema stands for. Of a union, those that know every argument, so that none is dropped. */
function objectsIn(schema: JsonObject, args: ExactObject): JsonObject[] {
  const root = dereference(schema, schema);
  const alternatives = alternativesOf(root);
  if (root === schema && !alternatives && !schema.allOf) return [schema];
  const given = Object.keys(args);
  return (alternatives ?? [{}])
    .map((option) => [...schemaFields(root, schema), ...schemaFields(option, schema)])
    .filter((fields) => {
      const names = new Set(fields.map(({ name }) => name));
      return given.every((key) => names.has(key));
    })
    .map((fields) => ({ ...objectOf(fields, (field) => field.schema), ...pick(schema, ["$defs", "definitions"]) }));
}

/** The arguments' JSON text. */
function coerced(args: ExactObject, written: string, schema: JsonObject): string {
  let problems = problemsWith(args, schema);
  if (!problems.length) return written;
  for (const object of objectsIn(schema, args)) {
    const read = readObject(spendOnText(written), object, { absent: "omitted" });
    if ("problems" in read && object === schema) problems = read.problems;
    const json = "value" in read && (read.exact ?? JSON.stringify(read.value));
    if (json && !problemsWith(parseExact(json), schema).length) return json;
  }
  throw new TeamwrightError("bad_request", ["The arguments do not fit the tool:", ...problems].join("\n"));
}

/**
 * Arguments that fit go as they are, with no default filled in, as in AutoGen. Others are coerced, or refused.
 * Long integers come back marked, for `MessageCodec` to restore.
 */
export function fitArguments(args: ExactObject, schema: JsonObject): JsonObject {
  const written = stringifyExact(args);
  return JSON.parse(markLongIntegers(withCheckLimits(schema, written, () => coerced(args, written, schema))));
}
