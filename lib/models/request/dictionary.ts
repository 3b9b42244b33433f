import { isObject, type Json } from "@/lib/base/json";

/** Whether an output schema has an object whose keys are free, which no provider's strict mode can express. */
export function hasDictionary(schema: Json | undefined): boolean {
  if (Array.isArray(schema)) return schema.some(hasDictionary);
  if (!isObject(schema)) return false;
  const isOpen = schema.type === "object" && (schema.properties === undefined || Boolean(schema.additionalProperties));
  return (isOpen && schema.additionalProperties !== false) || Object.values(schema).some(hasDictionary);
}
