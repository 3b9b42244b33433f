// AutoGen passes an HTTP tool's JSON Schema through Pydantic before a model sees it. This gives the same result.
import { isObject, type JsonObject, omit, textOf } from "@/lib/base/json";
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
import { asOneObject, hidesArguments } from "./one-object";

const STANDARD_KEYWORDS = [
  ...BOUNDS,
  ...["type", "format", "title", "description", "default", "examples", "const", "enum", "$ref", "$defs", "definitions"],
  ...["items", "additionalItems", "uniqueItems", "properties", "additionalProperties", "patternProperties", "required"],
  ...["dependencies", "propertyNames", "if", "then", "else", "allOf", "anyOf", "oneOf", "not"],
];
const UNTITLED = "DynamicModel";
const FORMATS = ["date-time", "date", "time", "uri", "uuid"];
const EMAIL_PATTERN = "^[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\\.[a-zA-Z]{2,}$";

/** References are written out in place up to this many times, since a few of them can multiply without end. */
export const MOST_INLINED = 500;

class ParameterWriter {
  /** What stays a reference: a type that holds itself, or one past the limit. */
  readonly definitions = new Map<string, JsonObject>();
  private readonly underWay = new Set<string>();
  private inlined = 0;

  constructor(private readonly root: JsonObject) {}

  object(schema: JsonObject): JsonObject {
    const fields = schemaFields(schema, this.root).map((field) => ({
      ...field,
      isRequired: field.isRequired && field.schema.default === undefined,
    }));
    return objectOf(fields, (field) => this.field(field));
  }

  private field({ name, schema, isRequired }: SchemaField): JsonObject {
    const type = this.type(schema);
    if (type.properties) return type;
    const inner = withoutNull(type);
    const bounds = inner.format ? {} : pick(schema, BOUNDS);
    const bounded = { ...inner, ...bounds, ...(schema.format === "email" && { pattern: EMAIL_PATTERN }) };
    return {
      ...(inner === type ? bounded : unionOf([bounded, { type: "null" }])),
      ...omit(schema, ...STANDARD_KEYWORDS),
      ...pick(schema, ["description"]),
      ...(!isRequired && { default: schema.default ?? null }),
      ...(!inner.properties && { title: titleOf(name) }),
    };
  }

  /** `title` is for an object that has none. */
  private type(schema: JsonObject, title?: string): JsonObject {
    if (typeof schema.$ref === "string") return this.reference(schema.$ref, title);
    const [part, ...otherParts] = schemasIn(schema.allOf);
    if (part && !otherParts.length && !schemaFields(schema, this.root).length) return this.type(part);
    if (part) return { ...this.object(schema), title: "AllOfModel", additionalProperties: false };
    const constants = schemasIn(schema.oneOf).map((option) => option.const);
    if (constants.length && constants.every((value) => value !== undefined)) return this.type({ enum: constants });
    const alternatives = alternativesOf(schema);
    if (alternatives)
      return unionOf(alternatives.map((option) => this.type(option, schema.anyOf ? UNTITLED : undefined)));
    const literal = literalOf(schema);
    if (literal) return literal;
    if (isObject(schema.properties)) {
      return {
        ...this.object(schema),
        title: textOf(schema.title) ?? title ?? UNTITLED,
        ...pick(schema, ["description"]),
      };
    }
    if (schema.type === "object") return { type: "object", additionalProperties: true };
    if (schema.type === "array" || schema.items) {
      const items = isObject(schema.items) ? this.type(schema.items) : {};
      return { type: "array", items, ...(schema.uniqueItems === true && { uniqueItems: true }) };
    }
    const format = FORMATS.find((name) => schema.type === "string" && name === schema.format);
    return { ...pick(schema, ["type"]), ...(format && { format }), ...(format === "uri" && { minLength: 1 }) };
  }

  private reference($ref: string, title: string | undefined): JsonObject {
    const name = referenceName($ref);
    const write = (): JsonObject => this.type(dereference({ $ref }, this.root), title ?? name);
    if (!this.underWay.has($ref) && this.inlined++ < MOST_INLINED) {
      this.underWay.add($ref);
      const type = write();
      this.underWay.delete($ref);
      return type;
    }
    const key = name.replace(/\W/g, "_");
    if (!this.definitions.has(key)) this.definitions.set(key, {}).set(key, write());
    return { $ref: `#/$defs/${key}` };
  }
}

function writeParameters(schema: JsonObject): JsonObject {
  const writer = new ParameterWriter(schema);
  const merged = hidesArguments(schema) ? asOneObject(schema) : undefined;
  const object = writer.object(merged?.object ?? dereference(schema, schema));
  return {
    ...object,
    ...(merged?.choices && { description: merged.choices }),
    required: object.required ?? [],
    additionalProperties: false,
    ...(writer.definitions.size > 0 && { $defs: Object.fromEntries(writer.definitions) }),
  };
}

/** The `parameters` of the tool that takes what `schema` describes. */
export function toolParameters(schema: JsonObject): JsonObject {
  return writeSchema(() => writeParameters(schema));
}
