import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { stringifyExact } from "@/lib/base/json/exact";
import { isWithinJsonLimits } from "@/lib/base/json/limits";
import { spendOnText } from "@/lib/base/step-limit";
import { exactOf, readData } from "./long-integers";

/** What the names in a template stand for. */
export interface TemplateValues {
  inputs: JsonObject;
  task: string;
  run: { time: string };
  /** Each participant's last message: its text, or the content of a structured one. */
  agents: JsonObject;
  /** Only below a for-each. */
  item?: Json | undefined;
}

const FENCE = "```";

function parsed(text: string): JsonObject | Json[] | undefined {
  if (!/^\s*[[{]/.test(text) || !isWithinJsonLimits(text)) return undefined;
  try {
    return readData(text);
  } catch {
    return undefined;
  }
}

/** The object or list that a text is, or that its last fenced block holds. A long integer becomes a string of its digits. */
export function jsonIn(text: string): JsonObject | Json[] | undefined {
  const whole = parsed(spendOnText(text));
  if (whole) return whole;
  const end = text.lastIndexOf(FENCE);
  if (end < FENCE.length) return undefined;
  // The first fence is tried too, because the JSON may itself hold fences.
  const starts = [text.lastIndexOf(FENCE, end - FENCE.length), text.indexOf(FENCE)];
  const [last, outermost] = starts.map((start) => text.slice(start + FENCE.length, end).replace(/^json/i, ""));
  return parsed(last ?? "") ?? parsed(outermost ?? "");
}

/** How a value reads inside a text. */
export function asText(value: Json | undefined): string {
  if (value === null || value === undefined) return "";
  return typeof value === "object" ? stringifyExact(exactOf(value)) : String(value);
}

export function typesOf(schema: Json | undefined): Json[] {
  if (!isObject(schema)) return [];
  const alternatives = schema.anyOf ?? schema.oneOf;
  return Array.isArray(alternatives) ? alternatives.flatMap(typesOf) : [schema.type ?? "any"].flat();
}

/** JSON text becomes a list or an object where the schema asks for one, and any value becomes text where it asks for text. */
export function asTypeOf(value: Json, schema: Json | undefined): Json {
  const types = typesOf(schema).filter((type) => type !== "null");
  if (value === null || !types.length) return value;
  if (types.every((type) => type === "string")) return asText(value);
  if (typeof value !== "string" || types.includes("string")) return value;
  return types.includes("array") || types.includes("object") ? (jsonIn(value) ?? value) : value;
}

const LONGEST_SHOWN = 200;

/** The start of a value, for an error. */
export function shownValue(value: Json | undefined): string {
  const text = typeof value === "string" ? value : JSON.stringify(value ?? null);
  const start = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN).toWellFormed()}…` : text;
  return typeof value === "string" ? `“${start}”` : start;
}
