import { decodePage } from "@/lib/tools/web/decode-page";
import { roughMarkdown } from "@/lib/tools/web/rough-markdown";
import type { Document } from "./document";
import { notText } from "./format";

/** All of the text, since any of it may be what someone looks for. A file has no address, so relative links go. */
export function htmlToText(html: string): string {
  return roughMarkdown(html, "file:///").replace(/\| \n\n(?=.*\| ?$)/gm, "|\n");
}

export function readHtml(bytes: Buffer, name: string): Omit<Document, "format"> {
  const html = decodePage(bytes, "");
  if (html.includes("\0")) throw notText(name);
  return { pages: [htmlToText(html)], notes: [] };
}
