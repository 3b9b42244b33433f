// Turns a spec's schemas into plain JSON Schema that every provider takes: no reference, no OpenAPI dialect.
import { textOf } from "@/lib/config/component";
import { getAt, isObject, type Json, type JsonObject, omit } from "@/lib/config/json";
import { BOUNDS, pick, referenceName, schemasIn } from "@/lib/config/json-schema";
import { target } from "@/lib/config/openapi/operations";

const KEPT = [...BOUNDS, "type", "format", "description", "enum", "const", "uniqueItems"];
/** References can multiply without end, so only this many are written out for one operation, and only this deep. */
const MOST_REFERENCES = 200;
const DEEPEST_REFERENCE = 6;

const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

function merge(left: JsonObject, right: JsonObject): JsonObject {
  const properties = new Map(Object.entries(objectOf(left.properties)));
  for (const [name, schema] of Object.entries(objectOf(right.properties)))
    properties.set(name, merge(objectOf(properties.get(name)), objectOf(schema)));
  const required = [...new Set([...listOf(left.required), ...listOf(right.required)])];
  return {
    ...left,
    ...right,
    ...(properties.size > 0 && { properties: Object.fromEntries(properties) }),
    ...(required.length > 0 && { required }),
  };
}

function isPattern(pattern: Json | undefined): boolean {
  try {
    return typeof pattern === "string" && Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

/** A default is only described. Filled in, it would overwrite stored values in a partial update. */
function ownKeywords(schema: JsonObject): JsonObject {
  const own = new Map(Object.entries(pick(schema, KEPT)));
  for (const [flag, bound] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" })) {
    if (typeof schema[flag] !== "boolean") continue;
    own.delete(flag);
    if (schema[flag] && own.delete(bound)) own.set(flag, schema[bound]);
  }
  if (!isPattern(schema.pattern)) own.delete("pattern");
  if (schema.type === "file") own.set("type", "string");
  if (schema.default !== undefined)
    own.set("description", `${textOf(schema.description) ?? ""} Default: ${JSON.stringify(schema.default)}.`.trim());
  return Object.fromEntries(own);
}

/** Writes the schemas of one operation. What it cannot write out takes any value, which the API then judges. */
export class SchemaWriter {
  private readonly underWay: string[] = [];
  private written = 0;

  constructor(private readonly spec: JsonObject) {}

  write(schema: Json | undefined): JsonObject {
    if (!isObject(schema)) return {};
    const referred = typeof schema.$ref === "string" ? [this.reference(schema.$ref)] : [];
    const parts = [...referred, ...schemasIn(schema.allOf).map((part) => this.write(part)), this.own(schema)];
    const whole = parts.reduce(merge);
    const options = schemasIn(schema.oneOf ?? schema.anyOf).map((option) => this.write(option));
    const shared = omit(whole, "description");
    // A union's own fields go into each alternative, so that choosing one loses none.
    const alternatives = options.length ? options.map((option) => merge(shared, option)) : [shared];
    if (schema.nullable === true) alternatives.push({ type: "null" });
    return options.length || schema.nullable === true
      ? { ...pick(whole, ["description"]), anyOf: alternatives }
      : whole;
  }

  private own(schema: JsonObject): JsonObject {
    const { items, additionalProperties: more } = schema;
    const all = Object.entries(objectOf(schema.properties));
    const readOnly = all.filter(([, field]) => getAt(field, ["readOnly"]) === true).map(([name]) => name);
    const fields = all.filter(([name]) => !readOnly.includes(name)).map(([name, field]) => [name, this.write(field)]);
    const required = listOf(schema.required).filter((name) => !readOnly.includes(String(name)));
    return {
      ...ownKeywords(schema),
      ...(fields.length > 0 && { type: schema.type ?? "object", properties: Object.fromEntries(fields) }),
      ...(required.length > 0 && { required }),
      ...((items || schema.type === "array") && { items: this.write(items) }),
      ...(more && { additionalProperties: more === true || this.write(more) }),
    };
  }

  private reference(reference: string): JsonObject {
    const schema = target(reference, this.spec);
    const name = referenceName(reference);
    if (this.underWay.includes(reference))
      return { description: `Another ${name}, with the same fields.`, additionalProperties: true };
    if (!schema || this.underWay.length >= DEEPEST_REFERENCE || this.written++ >= MOST_REFERENCES)
      return { description: `A ${name}.`, additionalProperties: true };
    this.underWay.push(reference);
    const result = this.write(schema);
    this.underWay.pop();
    return result;
  }
}
