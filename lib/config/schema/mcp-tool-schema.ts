// A single MCP tool's schema takes the same way through Pydantic as structured output, and then loses its references.

import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import { dereference, schemasIn, writeSchema } from "./json-schema";
import { hidesArguments } from "./one-object";
import { outputSchema } from "./output-schema";
import { MOST_INLINED } from "./pydantic-schema";

function holdsTuple(value: Json | undefined): boolean {
  if (typeof value !== "object" || value === null) return false;
  const isTuple = isObject(value) && (Array.isArray(value.items) || Array.isArray(value.prefixItems));
  return isTuple || Object.values(value).some(holdsTuple);
}

function writeParameters(inputSchema: JsonObject): JsonObject {
  if (hidesArguments(inputSchema) || holdsTuple(inputSchema)) return inputSchema;
  const root = outputSchema(inputSchema, "GeneratedModel");
  let inlined = 0;
  let keepsReferences = false;

  function inlineEach(properties: Json | undefined, open: Json[]): JsonObject {
    const entries = Object.entries(isObject(properties) ? properties : {});
    return Object.fromEntries(entries.map(([name, schema]) => [name, inline(schema as JsonObject, open)]));
  }

  /** `open` holds the references that are being written out in place. */
  function inline(schema: JsonObject, open: Json[]): JsonObject {
    spendSteps(10);
    const { $ref, properties, items, anyOf } = schema;
    if ($ref !== undefined) {
      if (!open.includes($ref) && inlined++ < MOST_INLINED) return inline(dereference(schema, root), [...open, $ref]);
      keepsReferences = true;
    }
    return {
      ...schema,
      ...(properties !== undefined && { properties: inlineEach(properties, open) }),
      ...(isObject(items) && { items: inline(items, open) }),
      ...(anyOf !== undefined && { anyOf: schemasIn(anyOf).map((option) => inline(option, open)) }),
    };
  }

  const properties = inlineEach(root.properties, []);
  const parameters = { type: "object", properties, required: root.required ?? [], additionalProperties: false };
  return keepsReferences ? { ...parameters, $defs: root.$defs } : parameters;
}

/**
 * The `parameters` that AutoGen shows for a tool with this `inputSchema`. A type that holds itself stays a reference. A
 * schema that would lose arguments, or whose tuples would become lists of text, stays as its server wrote it.
 */
export function mcpToolParameters(inputSchema: JsonObject): JsonObject {
  return writeSchema(() => writeParameters(inputSchema));
}
