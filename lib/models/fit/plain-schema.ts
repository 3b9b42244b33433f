// The small part of JSON Schema that Gemini's OpenAPI subset, Ollama and llama.cpp's grammars all take.

import { isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import { spendOnText } from "@/lib/base/step-limit";
import { BOUNDS, literalOf, pick, requiredOf, schemasIn } from "@/lib/config/schema/json-schema";
import { asOneObject, certainParts, choicesOf, possibleParts, propertiesOf } from "@/lib/config/schema/one-object";
import { mapValues, sentences } from "./subschemas";

/** References, and what a union's choices share, multiply without end. About this many characters are written out. */
const BUDGET = 60_000;
const COST_OF_PART = 30;
const REFERENCE_DEPTHS = [12, 6, 4, 3, 2, 1];

/** The tool still checks these, and the model reads them in the description. */
const IN_WORDS = [...BOUNDS, "format", "uniqueItems", "default"];

const SCALARS = [{ type: "string" }, { type: "number" }, { type: "boolean" }];
const ANYTHING = { anyOf: [...SCALARS, { type: "object" }, { type: "array", items: { anyOf: SCALARS } }] };

/** Gemini takes no keyword beside `anyOf`. */
function described(schema: JsonObject, ...texts: (Json | undefined)[]): JsonObject {
  const [first, ...others] = schemasIn(schema.anyOf);
  if (first) return { anyOf: [described(first, ...texts), ...others] };
  const description = sentences(...texts, schema.description);
  return description ? { ...schema, description } : schema;
}

function unionOf(choices: JsonObject[]): JsonObject {
  const flat = choices.flatMap((choice) => (choice.anyOf ? schemasIn(choice.anyOf) : [choice]));
  const anyOf = [...new Map(flat.map((choice) => [spendOnText(JSON.stringify(choice)), choice])).values()];
  return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? ANYTHING);
}

export function typesOf(schema: JsonObject): Json[] {
  const implied = (schema.properties && "object") || ((schema.items || schema.prefixItems) && "array");
  return [schema.type ?? literalOf(schema)?.type ?? implied ?? []].flat();
}

function valuesOf(schema: JsonObject): Json[] {
  if (schema.const !== undefined) return [schema.const];
  return Array.isArray(schema.enum) ? schema.enum : [];
}

class PlainWriter {
  spent = 0;

  constructor(
    private readonly root: JsonObject,
    private readonly deepest: number,
    private readonly budget: number,
  ) {}

  /** `open` holds the references that are being written out. */
  write(schema: JsonObject, open: Json[]): JsonObject {
    if (this.spent > this.budget) return this.typed(pick(schema, ["type"]), open);
    const parts = certainParts(schema, this.root);
    const whole: JsonObject = Object.assign({}, ...parts.toReversed());
    const constraints = Object.entries(pick(whole, IN_WORDS)).filter(([, value]) => value !== null);
    const words = constraints.map(([keyword, value]) => `${keyword}: ${JSON.stringify(value)}`).join(", ");
    const description = sentences(whole.description, words && `(${words})`);
    this.spent += COST_OF_PART * parts.length + description.length;

    const references = parts.flatMap(({ $ref }) => textOf($ref) ?? []);
    const isRepeated = references.some((reference) => open.includes(reference));
    if (isRepeated || (references.length > 0 && open.length >= this.deepest)) {
      const outline = this.typed(pick(whole, ["type", "enum", "const"]), open);
      return described(outline, description, isRepeated && "It has the same shape as the one that holds it.");
    }
    return described(this.shape(schema, parts, whole, [...open, ...references.slice(0, 1)]), description);
  }

  private shape(schema: JsonObject, parts: JsonObject[], whole: JsonObject, open: Json[]): JsonObject {
    if (parts.some(({ properties }) => properties)) {
      const { object, choices } = asOneObject(schema, this.root);
      this.spent += choices.length + COST_OF_PART * possibleParts([schema], this.root).length;
      return described(this.typed({ ...object, type: whole.type }, open), choices);
    }
    const choices = choicesOf(whole);
    if (!choices.length) return this.typed(whole, open);
    const shared = pick(whole, ["type", "items"]);
    const kept = choices.filter(({ type }) => type !== "null");
    const union = unionOf(kept.map((choice) => this.write(choice.$ref ? choice : { ...shared, ...choice }, open)));
    return described(union, kept.length < choices.length && "May be null.");
  }

  private typed(schema: JsonObject, open: Json[]): JsonObject {
    const values = valuesOf(schema).filter((value) => value !== null);
    const listed = JSON.stringify(values);
    this.spent += listed.length;
    if (values.length && values.every((value) => typeof value === "string")) return { type: "string", enum: values };
    const types = typesOf(schema);
    const choices = types
      .filter((type) => type !== "null")
      .map((type) => {
        if (type === "object") return this.object(schema, open);
        return type === "array" ? this.list(schema, open) : { type };
      });
    return described(
      unionOf(choices),
      values.length > 0 && `One of ${listed}.`,
      types.includes("null") && "May be null.",
    );
  }

  object(schema: JsonObject, open: Json[]): JsonObject {
    if (!schema.properties) return { type: "object" };
    const properties = mapValues(propertiesOf(schema), (property, name) => {
      this.spent += name.length;
      return isObject(property) ? this.write(property, open) : undefined;
    });
    const required = requiredOf(schema).filter((name) => Object.hasOwn(properties, name));
    return { type: "object", properties, required };
  }

  private list({ prefixItems, items }: JsonObject, open: Json[]): JsonObject {
    const places = schemasIn(prefixItems).map((item) => this.write(item, open));
    const rest = isObject(items) && Object.keys(items).length > 0 ? [this.write(items, open)] : [];
    const order = places.map((place) => textOf(place.type) ?? "any").join(", ");
    return described({ type: "array", items: unionOf([...places, ...rest]) }, order && `In this order: ${order}.`);
  }
}

/** `root` is one object, and has been through `withDefinitions`. */
export function plainSchema(root: JsonObject): JsonObject {
  const top = omit(root, "$defs");
  const budget = BUDGET + 2 * JSON.stringify(root).length;
  for (const deepest of REFERENCE_DEPTHS) {
    const writer = new PlainWriter(root, deepest, budget);
    const schema = writer.object(top, []);
    if (writer.spent <= budget) return schema;
  }
  return new PlainWriter({}, 0, budget).object(top, []);
}
