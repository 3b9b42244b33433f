// The schema of structured output, in the two forms that AutoGen derives from the one that the user wrote.

import { isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import { spendOnText, spendSteps } from "@/lib/base/step-limit";
import {
  alternativesOf,
  BOUNDS,
  dereference,
  literalOf,
  objectOf,
  pick,
  referenceName,
  type SchemaField,
  schemaFields,
  schemasIn,
  titleOf,
  unionOf,
  withoutNull,
  writeSchema,
} from "./json-schema";
import { MOST_INLINED } from "./pydantic-schema";

class OutputWriter {
  /** Every nested object, by name. */
  readonly definitions = new Map<string, JsonObject>();
  private readonly references = new Map<JsonObject, string>();

  constructor(private readonly root: JsonObject) {}

  object(schema: JsonObject, title: string): JsonObject {
    return { ...objectOf(schemaFields(schema, this.root), (field) => this.field(field, title)), title };
  }

  private field({ name, schema, isRequired }: SchemaField, owner: string): JsonObject {
    const type = this.type(schema, `${owner}_${name}`);
    const fallback = schema.default ?? null;
    const title = textOf(schema.title) ?? (withoutNull(type).$ref ? undefined : titleOf(name));
    return {
      ...(isRequired || fallback !== null ? type : unionOf([type, { type: "null" }])),
      ...(!isRequired && { default: fallback }),
      ...(title !== undefined && { title }),
      ...pick(schema, ["description"]),
    };
  }

  /** `name` is what the type is called if it is an object. */
  private type(schema: JsonObject, name: string): JsonObject {
    if (typeof schema.$ref === "string") return this.define(dereference(schema, this.root), referenceName(schema.$ref));
    const alternatives = alternativesOf(schema);
    if (alternatives) return unionOf(alternatives.map((option) => this.type(option, name)));
    if (this.isObjectType(schema)) return this.define(schema, name);
    const [part] = schemasIn(schema.allOf);
    if (part) return this.type(part, name);
    if (schema.type === "object") return { type: "object", additionalProperties: true };
    const plain = literalOf(schema) ?? pick(schema, ["type", "format", ...BOUNDS]);
    if (schema.type !== "array") return plain;
    const items = isObject(schema.items) ? this.type(schema.items, name) : {};
    return { ...plain, items: Object.keys(items).length ? items : { type: "string" } };
  }

  private isObjectType(schema: JsonObject): boolean {
    return !alternativesOf(schema) && (isObject(schema.properties) || schemaFields(schema, this.root).length > 0);
  }

  private define(schema: JsonObject, name: string): JsonObject {
    let key = this.references.get(schema);
    if (key === undefined) {
      key = spendOnText(name).replace(/[^\w-]/g, "_");
      while (this.definitions.has(spendOnText(key))) key += "_";
      // Entered before it is written, because a type may hold itself.
      this.references.set(schema, key);
      this.definitions.set(key, {});
      this.definitions.set(key, this.isObjectType(schema) ? this.object(schema, name) : this.type(schema, name));
    }
    return { $ref: `#/$defs/${key}` };
  }
}

/** What a reply is read against. A field that is not required has a default, which may be null. */
export function outputSchema(schema: JsonObject, name: string): JsonObject {
  return writeSchema(() => {
    const writer = new OutputWriter(schema);
    const object = writer.object(dereference(schema, schema), name);
    return writer.definitions.size ? { ...object, $defs: Object.fromEntries(writer.definitions) } : object;
  });
}

/** An `outputSchema` as strict mode wants it: objects closed, every field required, no keyword beside a reference. */
export function strictSchema(root: JsonObject): JsonObject {
  let inlined = 0;
  const each = (group: Json | undefined, open: JsonObject[]): JsonObject =>
    Object.fromEntries(
      Object.entries(group as JsonObject).map(([name, item]) => [name, close(item as JsonObject, open)]),
    );

  /** `open` holds the definitions that are being written out in place. */
  function close(written: JsonObject, open: JsonObject[]): JsonObject {
    spendSteps(10 + open.length);
    const schema = written.default === null ? omit(written, "default") : written;
    if (schema.$ref !== undefined) {
      const target = dereference(schema, root);
      const staysReference = Object.keys(schema).length === 1 || open.includes(target) || inlined++ >= MOST_INLINED;
      if (staysReference) return { $ref: schema.$ref };
      return close({ ...target, ...omit(schema, "$ref") }, [...open, target]);
    }
    const { properties, items, anyOf, $defs } = schema;
    return {
      ...schema,
      ...(isObject(properties) && {
        properties: each(properties, open),
        required: Object.keys(properties),
        additionalProperties: false,
      }),
      ...(isObject(items) && { items: close(items, open) }),
      ...(anyOf !== undefined && { anyOf: schemasIn(anyOf).map((option) => close(option, open)) }),
      ...($defs !== undefined && { $defs: each($defs, open) }),
    };
  }
  return writeSchema(() => close(root, []));
}
