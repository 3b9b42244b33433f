import { decodeText } from "@/lib/base/decode-text";
import type { Document } from "./document";
import { notText } from "./format";
import { htmlToMarkdown } from "./html-to-markdown";

const TOO_COMPLEX = "A table has too many merged cells to lay out, so its rows do not name their columns; simplify it.";

/** All of the text, since any of it may be what someone looks for. A file has no address, so relative links go. */
export function readMarkup(html: string): Omit<Document, "format"> {
  const { text, tables } = htmlToMarkdown(html, "file:///");
  return { pages: [text], notes: tables.some(({ isTooComplex }) => isTooComplex) ? [TOO_COMPLEX] : [] };
}

export function readHtml(bytes: Buffer, name: string): Omit<Document, "format"> {
  const html = decodeText(bytes, { isMarkup: true }).text;
  if (html.includes("\0")) throw notText(name);
  return readMarkup(html);
}
