// Ollama reads a few keywords of a property, and its older versions and many chat templates read no union.
import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { pick, schemasIn } from "@/lib/config/schema/json-schema";
import { propertiesOf } from "@/lib/config/schema/one-object";
import { typesOf } from "./plain-schema";
import { mapValues } from "./subschemas";

/** A union also gets the type of its first choice, and an optional value is shown as its one choice. */
function ollamaProperty(written: Json): JsonObject {
  const schema = isObject(written) ? written : {};
  const choices = schemasIn(schema.anyOf).filter(({ type }) => type !== "null");
  const merged = { ...choices[0], ...schema };
  const shown = {
    type: merged.type ?? typesOf(merged)[0] ?? "string",
    ...pick(merged, ["description", "items", "properties", "required"]),
  };
  if (choices.length > 1) return { ...shown, anyOf: choices.map(ollamaProperty) };
  return { ...shown, ...(merged.const === undefined ? pick(merged, ["enum"]) : { enum: [merged.const] }) };
}

/** `root` is one object without references. */
export function ollamaSchema(root: JsonObject): JsonObject {
  return { type: "object", ...pick(root, ["required"]), properties: mapValues(propertiesOf(root), ollamaProperty) };
}
