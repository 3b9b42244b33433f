import { isObject, type JsonObject } from "@/lib/base/json";
import { type Component, extensionOf } from "./component";

/** `"teamwright": {"inputs": …}` on the outermost envelope: the JSON Schema of what a session is given when it starts. */
export function inputsSchemaOf(root: Component): JsonObject | undefined {
  const { inputs } = extensionOf(root);
  return isObject(inputs) ? inputs : undefined;
}
