// A team's inputs as the fields of a form. A form holds texts, so that nothing half typed is lost.
import { getAt, type Json, type JsonObject, parseJson, textOf } from "@/lib/base/json";
import { isLongInteger } from "@/lib/base/json/exact";
import { readWholeNumber } from "@/lib/base/whole-number";
import type { Component } from "@/lib/config/component";
import { blankOf, type FormField, formOfJsonSchema, type Shape } from "@/lib/config/forms/form";
import { inputsSchemaOf } from "@/lib/config/inputs";

export interface InputField extends FormField {
  /** The default, or else the first example. */
  suggested: Json | undefined;
}

/** What the user has put into the fields, by name. A field that is not here shows its suggestion. */
export type TypedInputs = Record<string, string>;

export function fieldsOfSchema(schema: JsonObject): InputField[] {
  return formOfJsonSchema(schema).map((field) => ({
    ...field,
    suggested:
      field.default ??
      getAt(schema, ["properties", field.name, "examples", 0]) ??
      getAt(schema, ["examples", 0, field.name]),
  }));
}

/** The inputs of these teams, each name once. An input is required if any of them requires it. */
export function inputFieldsOf(...teams: (Component | undefined)[]): InputField[] {
  const byName = new Map<string, InputField>();
  for (const team of teams) {
    const schema = team && inputsSchemaOf(team);
    for (const field of schema ? fieldsOfSchema(schema) : []) {
      if (!byName.get(field.name)?.isRequired) byName.set(field.name, field);
    }
  }
  return [...byName.values()];
}

export function choicesOf(shape: Shape): Json[] | undefined {
  if (shape.is === "flag") return [true, false];
  return shape.is === "constant" ? [shape.value] : shape.is === "choice" ? shape.choices : undefined;
}

/** The items of such a list are typed one to a line. */
export function simpleItemOf(shape: Shape): FormField | undefined {
  return shape.is === "list" && ["text", "number", "choice"].includes(shape.item.shape.is) ? shape.item : undefined;
}

export function inputText({ shape }: FormField, value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  const isLines = simpleItemOf(shape) && Array.isArray(value) && value.every((item) => /^\S(.*\S)?$/.test(`${item}`));
  if (isLines && value.length) return value.join("\n");
  const isAmbiguous = ["anything", "union"].includes(shape.is) && parseJson(String(value)) !== undefined;
  return (!isAmbiguous && textOf(value)) || (value === "" ? "" : JSON.stringify(value));
}

/** Text that is not of the field's type stays text, for the check to refuse by name. Empty text is no value. */
export function inputValue(field: FormField, text: string): Json | undefined {
  const { shape } = field;
  if (!text.trim()) return undefined;
  if (shape.is === "text") return text;
  if (!simpleItemOf(shape) && isLongInteger(text.trim().replaceAll(",", ""))) return text;
  if (shape.is === "number") {
    const number = field.isInteger ? readWholeNumber(text) : Number(text);
    return Number.isFinite(number) ? number : text;
  }
  const choices = choicesOf(shape);
  if (choices) return choices.find((choice) => inputText(field, choice) === text) ?? text;
  const [item, parsed] = [simpleItemOf(shape), parseJson(text)];
  if (!item || Array.isArray(parsed)) return parsed ?? text;
  return text.split("\n").flatMap((line): Json[] => (line.trim() ? [inputValue(item, line.trim()) ?? null] : []));
}

export function shownText(field: InputField, typed: TypedInputs): string {
  return Object.hasOwn(typed, field.name) ? (typed[field.name] ?? "") : inputText(field, field.suggested);
}

/** What the form shows is what is sent. */
export function inputValues(fields: InputField[], typed: TypedInputs): JsonObject {
  const entries = fields.map((field) => [field.name, inputValue(field, shownText(field, typed))]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The texts that give these values. */
export function typedFrom(fields: InputField[], values: JsonObject): TypedInputs {
  return Object.fromEntries(fields.map((field) => [field.name, inputText(field, getAt(values, [field.name]))]));
}

/** Values for a snippet. A text that the schema has no suggestion for is its name in capitals, for the reader to replace. */
export function exampleInputs(team: Component): JsonObject | undefined {
  const entries = inputFieldsOf(team)
    .filter(({ isRequired, suggested, shape }) => isRequired || suggested !== undefined || shape.is === "text")
    .map((field) => [
      field.name,
      field.suggested ?? (field.shape.is === "text" ? field.name.toUpperCase() : blankOf(field)),
    ]);
  return entries.length ? Object.fromEntries(entries) : undefined;
}
