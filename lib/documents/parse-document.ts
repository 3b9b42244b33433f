// Reads one file, inside a thread. Each format's library is loaded only for a file of that format.

import { stripVTControlCharacters } from "node:util";
import { normalized } from "@/lib/base/normalize";
import { type Document, type DocumentFormat, MAX_CHARACTERS, tooMuchText, unreadable } from "./document";
import { formatOf } from "./format";

async function readAs(format: DocumentFormat, bytes: Buffer, name: string): Promise<Omit<Document, "format">> {
  switch (format) {
    case "pdf":
      return (await import("./pdf")).readPdf(bytes, name);
    case "docx":
      return (await import("./docx")).readDocx(bytes, name);
    case "html":
      return (await import("./html")).readHtml(bytes, name);
    case "csv":
      return (await import("./csv/read-csv")).readCsv(bytes, name);
    case "markdown":
    case "text":
      return (await import("./text")).readText(bytes, name);
  }
}

function tidy(text: string): string {
  const printable = stripVTControlCharacters(text)
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\s]/gu, "");
  return normalized(printable).trim();
}

export async function parseDocument(bytes: Buffer, name: string): Promise<Document> {
  const format = formatOf(bytes, name);
  const { pages: raw, notes } = await readAs(format, bytes, name);
  if (raw.reduce((sum, text) => sum + text.length, 0) > MAX_CHARACTERS) throw tooMuchText(name);
  const pages = raw.map(tidy);
  if (!pages.some(Boolean)) throw unreadable(name, "holds no text; choose another file");
  return { format, pages, notes };
}
