import { z } from "zod";
import { isObject, type JsonObject } from "@/lib/base/json";
import { type Component, extensionOf } from "./component";

const AN_OBJECT =
  'must be the JSON Schema of an object, such as {"type": "object", "properties": {"customer_id": {"type": "string"}}}';

export const declaredInputsSchema = z
  .looseObject(
    {
      type: z.literal("object", 'must be "object"').optional(),
      properties: z
        .record(z.string(), z.looseObject({}, 'must be a JSON Schema, such as {"type": "string"}'))
        .optional(),
      required: z.array(z.string()).optional(),
    },
    AN_OBJECT,
  )
  .superRefine((schema, context) => {
    const { type, properties, required = [] } = schema;
    if (!type && !properties && Object.keys(schema).length) context.addIssue({ code: "custom", message: AN_OBJECT });
    for (const [index, name] of required.entries()) {
      if (Object.hasOwn(properties ?? {}, name)) continue;
      const message = `names “${name}”, which is no input; add it to "properties", or remove it`;
      context.addIssue({ code: "custom", path: ["required", index], message });
    }
  });

/** `"teamwright": {"inputs": …}` on the outermost envelope: the JSON Schema of what a session is given when it starts. */
export function inputsSchemaOf(root: Component): JsonObject | undefined {
  const { inputs } = extensionOf(root);
  return isObject(inputs) ? inputs : undefined;
}

/** The schema of each input, by its name. */
export function declaredInputs(root: Component): JsonObject {
  const properties = inputsSchemaOf(root)?.properties;
  return isObject(properties) ? properties : {};
}
