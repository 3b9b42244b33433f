// Python demands keys inside lists that we do not. These give them as the dotted names that `fillForExport` returns.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";

/** `value` for `key` of each object in the list that the dotted `list` leads to. */
export function forEachItem(config: JsonObject, list: string, key: string, value: Json): JsonObject {
  const items = getAt(config, list.split("."));
  if (!Array.isArray(items)) return {};
  return Object.fromEntries(
    items.flatMap((item, index) => (isObject(item) ? [[`${list}.${index}.${key}`, value]] : [])),
  );
}

/** The name of each tool result among the opening messages of a context. */
export function resultNames(config: JsonObject): JsonObject {
  const messages = Array.isArray(config.initial_messages) ? config.initial_messages : [];
  const entries = messages.flatMap((message, index) =>
    getAt(message, ["type"]) === "FunctionExecutionResultMessage"
      ? Object.entries(forEachItem(config, `initial_messages.${index}.content`, "name", ""))
      : [],
  );
  return Object.fromEntries(entries);
}
