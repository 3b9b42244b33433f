// HTML and XML in which every value is text, unless it is markup made here.
import { escapeUTF8 } from "entities";

/** XML 1.0 has no way to write these, not even as a reference. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export interface Markup {
  source: string;
}

type Part = Markup | string | number | false | undefined | Part[];

function sourceOf(part: Part): string {
  if (Array.isArray(part)) return part.map(sourceOf).join("");
  if (typeof part === "object") return part.source;
  if (part === false || part === undefined) return "";
  const spelled = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return escapeUTF8(String(part).replace(UNWRITABLE, spelled));
}

export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return { source: strings.map((string, at) => string + sourceOf(parts[at])).join("") };
}
