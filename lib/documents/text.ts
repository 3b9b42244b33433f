import { type Decoded, decodeText } from "@/lib/config/parse/decode-text";
import type { Document } from "./document";
import { notText } from "./format";

const UTF32_MARK = 0xfeff;

/** TextDecoder has no UTF-32. */
function decodeUtf32(bytes: Buffer): Decoded | undefined {
  if (bytes.length % 4) return undefined;
  const ordered = bytes.readUInt32BE() === UTF32_MARK ? Buffer.from(bytes).swap32() : bytes;
  if (ordered.readUInt32LE() !== UTF32_MARK) return undefined;
  let text = "";
  for (let at = 4; at < ordered.length; at += 4) text += String.fromCodePoint(ordered.readUInt32LE(at));
  return { text };
}

/** Random bytes fit a one-byte code page too, but text has few control characters. */
function isBinary(text: string): boolean {
  const sample = text.slice(0, 10_000);
  return (sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 2 + sample.length / 20;
}

export function readText(bytes: Buffer, name: string): Omit<Document, "format"> {
  let decoded: Decoded;
  try {
    decoded = decodeUtf32(bytes) ?? decodeText(bytes, name);
  } catch (error) {
    throw notText(name, error);
  }
  const { text, assumed } = decoded;
  if (isBinary(text)) throw notText(name);
  const notes = assumed
    ? [`It is not UTF-8, so it was read as ${assumed}; if letters look wrong, save it as UTF-8.`]
    : [];
  return { pages: [text], notes };
}
