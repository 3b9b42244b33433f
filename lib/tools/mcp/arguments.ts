import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import { readObject, schemaProblems } from "@/lib/engine/read-object";

/** A schema that cannot be applied here, such as one with a pattern in Python's dialect, is left to its server. */
function mayFit(args: JsonObject, schema: JsonObject): boolean {
  try {
    return !schemaProblems(args, schema).length;
  } catch {
    return true;
  }
}

/** Arguments that fit go as they are, with no default filled in, as in AutoGen. Others are coerced, or refused. */
export function fitArguments(args: JsonObject, schema: JsonObject): JsonObject {
  if (mayFit(args, schema)) return args;
  const read = readObject(JSON.stringify(args), schema, { absent: "omitted" });
  if ("value" in read) return read.value;
  const problems = "problems" in read ? read.problems : [read.unreadable];
  throw new TeamwrightError("bad_request", ["The arguments do not fit the tool:", ...problems].join("\n"));
}
