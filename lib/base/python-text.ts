// Text as Python writes it. Models and stop conditions see these forms in AutoGen, so they see the same here.

import type { Json } from "./json";
import type { ExactJson } from "./json/exact";

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  return ESCAPES[character] ?? `\\${letter}${code.toString(16).padStart(width, "0")}`;
}

export function pythonString(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/\\|(?! )[\p{C}\p{Z}]/gu, escapeCharacter);
  return `${quote}${escaped.replaceAll(quote, `\\${quote}`)}${quote}`;
}

export function pythonFloat(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** `repr()` of a JSON value. */
export function pythonRepr(value: ExactJson | undefined): string {
  if (value === null || value === undefined) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return Number.isInteger(value) ? String(value) : pythonFloat(value);
  if (typeof value === "string") return pythonString(value);
  if (Array.isArray(value)) return `[${value.map(pythonRepr).join(", ")}]`;
  const entries = Object.entries(value).map(([key, item]) => `${pythonString(key)}: ${pythonRepr(item)}`);
  return `{${entries.join(", ")}}`;
}

/** `ascii()` of a JSON value. */
export function pythonAscii(value: Json | undefined): string {
  return pythonRepr(value).replace(/\P{ASCII}/gu, escapeCharacter);
}

/** `str()` of a JSON value. */
export function pythonStr(value: ExactJson | undefined): string {
  return typeof value === "string" ? value : pythonRepr(value);
}

/** `json.dumps()`: spaces after separators, and only ASCII. */
export function pythonJson(value: Json | undefined): string {
  if (Array.isArray(value)) return `[${value.map(pythonJson).join(", ")}]`;
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).map(([key, item]) => `${pythonJson(key)}: ${pythonJson(item)}`);
    return `{${entries.join(", ")}}`;
  }
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value ?? null).replace(/[^ -~]/g, escapeUnit);
}
