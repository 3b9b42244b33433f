// What an agent's structured output says about a field that a rule names.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import { type Component, isComponent } from "../component";
import { dereference, schemasIn, withoutNull } from "../schema/json-schema";
import { outputSchema } from "../schema/output-schema";
import { fieldPath } from "./evaluate";

/** Undefined for an agent that answers in text. */
export function outputOf(agent: Component): JsonObject | undefined {
  if (isComponent(agent.config.wrapped_agent)) return outputOf(agent.config.wrapped_agent);
  const schema = getAt(agent.config, ["structured_message_factory", "config", "json_schema"]);
  return isObject(schema) ? outputSchema(schema, "Answer") : undefined;
}

/** The field's schema, which is empty where the output does not say, or the names that stand where it was looked for. */
export function findField(output: JsonObject, field: string): { schema: JsonObject } | { known: string[] } {
  let schema = output;
  for (const key of getAt(output, ["properties", field]) ? [field] : fieldPath(field)) {
    spendSteps(10);
    const { type, properties, items } = schema;
    if (!type || (type === "object" && !isObject(properties))) return { schema: {} };
    if (type === "array" && key === "length") return { schema: { type: "integer" } };
    const inner = type === "array" && /^\d+$/.test(key) ? items : getAt(properties, [key]);
    if (!isObject(inner)) return { known: Object.keys(properties ?? {}) };
    schema = withoutNull(dereference(withoutNull(inner), output));
  }
  return { schema };
}

/** The only values that the field can have, or that its items can have if it is a list. */
export function choicesOf(schema: JsonObject, output: JsonObject): Json[] | undefined {
  const [items] = schemasIn([schema.items ?? null]);
  const own = items ? dereference(items, output) : schema;
  if (own.type === "boolean") return [true, false];
  if (own.const !== undefined) return [own.const];
  return Array.isArray(own.enum) ? own.enum : undefined;
}
