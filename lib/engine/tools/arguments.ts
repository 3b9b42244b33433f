import type { JsonObject } from "@/lib/base/json";
import { withDigitStrings } from "@/lib/base/json/exact";
import { readObject } from "../schema/read-object";

const ANY_OBJECT = { type: "object", additionalProperties: true };

/** A call's arguments as its tool wants them, or what to tell the model. Without a schema, any object will do. */
export function readArguments(
  text: string,
  schema: JsonObject = ANY_OBJECT,
): { arguments: JsonObject; exactArguments?: string | undefined } | { problem: string } {
  // Some models write nothing, or null, for a tool that takes nothing.
  const read = readObject(/^\s*(null\s*)?$/.test(text) ? "{}" : text, schema, { absent: "omitted" });
  if ("value" in read)
    return { arguments: read.exact ? withDigitStrings(read.exact) : read.value, exactArguments: read.exact };
  if ("problems" in read) return { problem: `The arguments do not fit the tool:\n${read.problems.join("\n")}` };
  return { problem: `Error: the arguments cannot be read: ${read.unreadable}` };
}
