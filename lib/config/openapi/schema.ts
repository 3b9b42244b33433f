// Turns a spec's schemas into plain JSON Schema for a request: no reference, no OpenAPI dialect, no read-only field.

import { isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import { spendOnJson, spendOnText, spendSteps } from "@/lib/base/step-limit";
import { BOUNDS, pick, referenceName, schemasIn } from "../schema/json-schema";
import { listOf, merge, objectOf, unionOf } from "./merge-schemas";
import { target } from "./operations";

const TYPES: Json[] = ["object", "array", "string", "number", "integer", "boolean", "null"];
/** References can multiply without end, so only this many are written out for one operation, and only this deep. */
const MAX_REFERENCES = 200;
const DEEPEST_REFERENCE = 6;
/** About 10,000 tokens, which every request to the model carries. */
const MAX_CHARACTERS = 40_000;

/** Not one in another dialect, nor one between slashes, which nothing would match. */
function isPattern(pattern: Json | undefined): boolean {
  try {
    return typeof pattern === "string" && !/^\/\^/.test(pattern) && Boolean(new RegExp(spendOnText(pattern), "u"));
  } catch {
    return false;
  }
}

function boundsOf(schema: JsonObject): JsonObject {
  const own = new Map(Object.entries(pick(schema, BOUNDS)).filter(([, bound]) => typeof bound === "number"));
  for (const [flag, bound] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" }))
    if (schema[flag] === true && own.delete(bound)) own.set(flag, schema[bound]);
  if (isPattern(schema.pattern)) own.set("pattern", schema.pattern);
  return Object.fromEntries(own);
}

/** Specs often list 1 for a string and "1" for a number, and then no value could be both listed and of the type. */
function choicesOf({ enum: choices, type }: JsonObject): JsonObject {
  const typed = spendOnJson(listOf(choices)).map((choice) => {
    if (typeof choice === "object") return choice;
    if (type === "string") return String(choice);
    if (type === "boolean") return /^(true|1)$/i.test(String(choice));
    return type === "integer" || type === "number" ? Number(choice) : choice;
  });
  const fits = type === "array" ? typed.every(Array.isArray) : !typed.some(Number.isNaN);
  return typed.length && fits ? { enum: [...new Set(typed)] } : {};
}

/** A default is only described. Filled in, it would overwrite stored values in a partial update. */
function ownKeywords(schema: JsonObject): JsonObject {
  const isFile =
    schema.type === "file" || schema.format === "binary" || (schema.contentMediaType && !schema.contentEncoding);
  const description = [
    textOf(schema.description),
    schema.default !== undefined && `Default: ${JSON.stringify(spendOnJson(schema.default))}.`,
    isFile && "Give the file's content as text.",
  ].filter(Boolean);
  return {
    ...pick(schema, ["format", "const", "uniqueItems"]),
    ...([schema.type ?? ""].flat().every((type) => TYPES.includes(type)) && { type: schema.type }),
    ...(isFile && schema.type !== "array" && { type: "string", format: "binary" }),
    ...boundsOf(schema),
    ...choicesOf(schema),
    ...(description.length > 0 && { description: description.join(" ") }),
    ...(schema.readOnly === true && { readOnly: true }),
  };
}

/**
 * A read-only field is not sent, even where its own schema requires it. If another part of an `allOf` requires it,
 * that is how specs say "name one that exists, by its id", so there it may be sent.
 */
function forRequest(schema: JsonObject): JsonObject {
  const { items, additionalProperties: more, anyOf } = schema;
  const all = Object.entries(objectOf(schema.properties)).map(([name, field]) => [name, objectOf(field)] as const);
  const [byName, wanted] = [new Map(all), new Set(listOf(schema.required).map(String))];
  spendSteps(10 + wanted.size);
  const fields = all.filter(([name, field]) => !field.readOnly || wanted.has(name));
  const required = [...wanted].filter((name) => !byName.get(name)?.readOnly);
  const undescribed = required.filter((name) => !byName.has(name));
  const properties = [
    ...fields.map(([name, field]) => [name, forRequest(field)]),
    ...undescribed.map((name) => [name, {}]),
  ];
  return {
    ...omit(schema, "readOnly", "required"),
    ...(all.length + undescribed.length > 0 && { properties: Object.fromEntries(properties) }),
    ...(!all.length && undescribed.length > 0 && { additionalProperties: true }),
    ...(required.length > 0 && { required }),
    ...(isObject(items) && { items: forRequest(items) }),
    ...(isObject(more) && { additionalProperties: forRequest(more) }),
    ...(anyOf && { anyOf: schemasIn(anyOf).map(forRequest) }),
  };
}

class SchemaWriter {
  private readonly underWay: string[] = [];
  written = 0;

  constructor(
    private readonly spec: JsonObject,
    private readonly depth: number,
  ) {}

  write(schema: Json | undefined): JsonObject {
    return forRequest(this.whole(schema));
  }

  private whole(schema: Json | undefined): JsonObject {
    if (!isObject(schema)) return {};
    const referred = typeof schema.$ref === "string" ? [this.reference(schema.$ref)] : [];
    const parts = [...referred, ...schemasIn(schema.allOf).map((part) => this.whole(part)), this.own(schema)];
    const [oneOf = [], anyOf = []] = [schema.oneOf, schema.anyOf].map((list) =>
      schemasIn(list).map((one) => this.whole(one)),
    );
    // A value may have the fields of several alternatives of an `anyOf`, and must lose none of them.
    const isMixed = anyOf.filter(({ properties }) => properties).length > 1;
    const open = anyOf.map((option) =>
      isMixed && option.properties ? { additionalProperties: true, ...option } : option,
    );
    const joined = [...parts, ...[oneOf, open].filter(({ length }) => length).map(unionOf)].reduce(merge);
    if (schema.nullable !== true && schema["x-nullable"] !== true) return joined;
    const annotations = ["description", "readOnly"];
    return { ...pick(joined, annotations), ...unionOf([omit(joined, ...annotations), { type: "null" }]) };
  }

  private own(schema: JsonObject): JsonObject {
    const { items, additionalProperties: more, patternProperties } = schema;
    const fields = new Map(
      Object.entries(objectOf(schema.properties)).map(([name, field]) => [name, this.whole(field)]),
    );
    const required = listOf(schema.required).filter((name) => !fields.get(String(name))?.readOnly);
    return {
      ...(fields.size > 0 && { type: "object" }),
      ...ownKeywords(schema),
      ...(fields.size > 0 && { properties: Object.fromEntries(fields) }),
      ...(required.length > 0 && { required }),
      ...((items || schema.type === "array") && { items: schema.prefixItems ? {} : this.whole(items) }),
      ...((more || patternProperties) && {
        additionalProperties: !isObject(more) || Boolean(patternProperties) || this.whole(more),
      }),
    };
  }

  private reference(reference: string): JsonObject {
    const schema = target(reference, this.spec);
    const name = referenceName(reference);
    const open = { additionalProperties: true, ...(schema?.readOnly === true && { readOnly: true }) };
    if (this.underWay.includes(reference)) return { description: `Another ${name}, with the same fields.`, ...open };
    if (!schema || this.underWay.length >= this.depth || this.written++ >= MAX_REFERENCES)
      return { description: `A ${name}.`, ...open };
    this.underWay.push(reference);
    const result = this.whole(schema);
    this.underWay.pop();
    return result;
  }
}

/**
 * Writes the schemas of one operation, as deep as all of them can go within the limits. What it cannot write out takes
 * any value, which the API then judges.
 */
export function writeSchemas(schemas: (Json | undefined)[], spec: JsonObject): JsonObject[] {
  for (let depth = DEEPEST_REFERENCE; ; depth--) {
    const writer = new SchemaWriter(spec, depth);
    const written = schemas.map((schema) => writer.write(schema));
    const fits = writer.written <= MAX_REFERENCES && JSON.stringify(spendOnJson(written)).length <= MAX_CHARACTERS;
    if (fits || depth === 1) return spendOnJson(written);
  }
}
