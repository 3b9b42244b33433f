// What a form or the JSON view needs to know of a JSON Schema, be it a kind's or a tool's.

import { z } from "zod";
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import type { FieldHints } from "../fields";
import { alternativesOf, dereference, pick, schemaFields, schemasIn } from "../schema/json-schema";

export type Shape =
  | { is: "text" | "number" | "flag" | "anything" }
  | { is: "constant"; value: Json }
  | { is: "choice"; choices: Json[] }
  | { is: "list"; item: FormField }
  | { is: "map"; entry: FormField }
  | { is: "object"; fields: FormField[] }
  | { is: "union"; options: FormField[] };

export interface FormField extends FieldHints {
  name: string;
  title: string;
  isRequired: boolean;
  /** Set on a number that must be whole. */
  isInteger?: true;
  default?: Json;
  shape: Shape;
}

/** Schemas can refer to themselves. Below this depth, a value is edited as JSON. */
const MAX_DEPTH = 7;

const STANDARD_HINTS = ["title", "description", "default"];
const OWN_HINTS = [...STANDARD_HINTS, "widget", "language", "placeholder", "group", "slot", "summary", "template"];

interface Source {
  root: JsonObject;
  /** The keys that may shape the form. A server's schema does not get to choose our widgets. */
  hintKeys: string[];
}

const SHAPE_TITLES: Record<Shape["is"], string> = {
  text: "Text",
  number: "Number",
  flag: "Yes or no",
  anything: "Any value",
  constant: "Fixed value",
  choice: "Choice",
  list: "List",
  map: "Named values",
  object: "Details",
  union: "Other",
};

/** `max_tokens` and `MaxTokens` both read “Max tokens”. */
function inWords(name: string): string {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").trim();
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

function titleOfOption(shape: Shape): string {
  const tag = shape.is === "object" ? shape.fields.find((field) => field.shape.is === "constant")?.shape : shape;
  return tag?.is === "constant" ? inWords(String(tag.value)) : SHAPE_TITLES[shape.is];
}

function unionShape(options: FormField[]): Shape {
  const shapes = options.map(({ shape }) => shape);
  const has = (is: Shape["is"]): boolean => shapes.some((shape) => shape.is === is);
  const literals = shapes.map((shape) =>
    shape.is === "constant" ? [shape.value] : shape.is === "choice" ? shape.choices : undefined,
  );
  if (has("anything") || (has("text") && has("number") && has("flag"))) return { is: "anything" };
  if (literals.every(Boolean)) return { is: "choice", choices: literals.flatMap((values) => values ?? []) };
  const isAllText = shapes.every(
    ({ is }, index) => is === "text" || literals[index]?.every((value) => typeof value === "string"),
  );
  return isAllText ? { is: "text" } : { is: "union", options };
}

/** `inherited` holds the hints that a field passes on to the values in it. */
function read(
  written: JsonObject,
  source: Source,
  within: JsonObject[],
  inherited: JsonObject = {},
): Omit<FormField, "name" | "isRequired"> {
  const { root, hintKeys } = source;
  const target = dereference(written, root);
  const schema: JsonObject = { ...inherited, ...target, ...pick(written, hintKeys) };
  const hints = pick(
    schema,
    hintKeys.filter((key) => key === "default" || !isObject(schema[key])),
  ) as FieldHints;
  const done = (shape: Shape) => ({ ...hints, title: typeof hints.title === "string" ? hints.title : "", shape });
  const inner = (part: Json | undefined, name = "", isRequired = true): FormField => {
    const field = read(isObject(part) ? part : {}, source, [...within, target], pick(schema, ["template"]));
    return { ...field, name, isRequired, title: field.title || inWords(name) };
  };
  if (within.length > MAX_DEPTH || within.includes(target)) return done({ is: "anything" });

  const alternatives = (schema.type === "string" ? undefined : alternativesOf(schema))?.filter(
    ({ type }) => type !== "null",
  );
  const [only, ...others] = alternatives ?? (schema.properties ? [] : schemasIn(schema.allOf));
  if (only && !others.length) return { ...inner(only), ...hints };
  if (alternatives) {
    const options = alternatives.map((option) => inner(Array.isArray(schema.type) ? { type: option.type } : option));
    return done(
      unionShape(options.map((option) => ({ ...option, title: option.title || titleOfOption(option.shape) }))),
    );
  }
  if (schema.const !== undefined) return done({ is: "constant", value: schema.const });
  if (Array.isArray(schema.enum)) return done({ is: "choice", choices: schema.enum });
  if (schema.type === "string") return done({ is: "text" });
  if (schema.type === "number") return done({ is: "number" });
  if (schema.type === "integer") return { ...done({ is: "number" }), isInteger: true };
  if (schema.type === "boolean") return done({ is: "flag" });
  if (schema.type === "array") return done({ is: "list", item: inner(schema.items) });
  const fields = schemaFields(schema, root).map((field) => inner(field.schema, field.name, field.isRequired));
  if (fields.length || (schema.properties && !schema.additionalProperties)) return done({ is: "object", fields });
  return done(schema.type === "object" ? { is: "map", entry: inner(schema.additionalProperties) } : { is: "anything" });
}

function fieldsFrom(source: Source): FormField[] {
  const { shape } = read(source.root, source, []);
  return shape.is === "object" ? shape.fields : [];
}

/** The fields of an object's JSON Schema that someone else wrote. */
export function formOfJsonSchema(root: JsonObject): FormField[] {
  return fieldsFrom({ root, hintKeys: STANDARD_HINTS });
}

export const formOf = memoizeByObject((schema: z.ZodObject): FormField[] =>
  fieldsFrom({
    root: z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as JsonObject,
    hintKeys: OWN_HINTS,
  }),
);

/** Whether a control of this shape can show the value without losing any of it. Nothing fits every shape. */
export function canShow({ is }: Shape, value: Json | undefined): boolean {
  if (value === undefined || value === null || is === "anything" || is === "union") return true;
  if (is === "list") return Array.isArray(value);
  return is === "map" || is === "object" ? isObject(value) : typeof value !== "object";
}

function fitOf({ shape }: FormField, value: Json): number {
  if (!canShow(shape, value)) return -1;
  if (shape.is === "constant") return shape.value === value ? 2 : -1;
  if (shape.is === "choice") return shape.choices.includes(value) ? 2 : -1;
  if (shape.is !== "object") {
    const natural = { text: "string", number: "number", flag: "boolean" }[String(shape.is)] ?? "object";
    return natural === typeof value ? 1 : 0;
  }
  const present = shape.fields.filter(({ name }) => (getAt(value, [name]) ?? null) !== null);
  const tags = present.filter((field) => field.shape.is === "constant");
  return tags.some((tag) => fitOf(tag, getAt(value, [tag.name]) ?? null) < 0) ? -1 : 1 + present.length;
}

/** The option of a union that a value is written in, however incomplete it is. */
export function optionFor(options: FormField[], value: Json | undefined): FormField | undefined {
  if (value === undefined || value === null) return options[0];
  const fits = options.map((option) => fitOf(option, value));
  const best = Math.max(...fits);
  return best < 0 ? undefined : options[fits.indexOf(best)];
}

/** A new value for the field. It keeps what it can of `previous`, the value of another option of the same union. */
export function blankOf(field: FormField, previous?: Json): Json {
  const { shape } = field;
  switch (shape.is) {
    case "constant":
      return shape.value;
    case "choice":
      return field.default ?? shape.choices[0] ?? null;
    case "number":
      return field.default ?? 0;
    case "flag":
      return field.default ?? false;
    case "list":
      return typeof previous === "string" && previous && shape.item.shape.is !== "object" ? [previous] : [];
    case "map":
      return {};
    case "union":
      return shape.options[0] ? blankOf(shape.options[0]) : null;
    case "object":
      return Object.fromEntries(
        shape.fields.flatMap((part) => {
          const kept = part.shape.is === "constant" ? undefined : getAt(previous, [part.name]);
          if (kept !== undefined) return [[part.name, kept]];
          return part.isRequired || part.shape.is === "constant" ? [[part.name, blankOf(part)]] : [];
        }),
      );
    default:
      return [previous].flat().find((item) => typeof item === "string") ?? "";
  }
}
