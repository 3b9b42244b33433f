import { decodeText } from "@/lib/base/decode-text";
import type { Document } from "./document";
import { notText } from "./format";

/** Random bytes fit a one-byte code page too, but text has few control characters. */
function isBinary(text: string): boolean {
  const sample = text.slice(0, 10_000);
  return text.includes("\0") || (sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 2 + sample.length / 20;
}

export function readText(bytes: Buffer, name: string): Omit<Document, "format"> {
  const { text, assumed } = decodeText(bytes);
  if (isBinary(text)) throw notText(name);
  const notes = assumed
    ? [`It is not UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8.`]
    : [];
  return { pages: [text], notes };
}
