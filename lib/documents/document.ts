import { TeamwrightError } from "@/lib/base/errors";

export type DocumentFormat = "pdf" | "docx" | "html" | "csv" | "markdown" | "text";

export interface Document {
  format: DocumentFormat;
  /** The text of each page, empty where a page has none. Only a PDF has more than one. Headings and tables are Markdown. */
  pages: string[];
  /** What had to be assumed or was left out, as sentences for the user. */
  notes: string[];
}

export const MAX_CHARACTERS = 20_000_000;

/** `problem` continues a sentence that starts with the file's name. */
export function unreadable(name: string, problem: string, cause?: unknown): TeamwrightError {
  return new TeamwrightError("invalid_file", `${name} ${problem}.`, { cause });
}

/** `excess` continues a sentence that starts with the file's name, and names the limit. */
export function tooLarge(name: string, excess: string): TeamwrightError {
  return new TeamwrightError("too_large", `${name} ${excess}; split it into smaller files.`);
}

export function tooMuchText(name: string): TeamwrightError {
  return tooLarge(name, `comes to more than ${MAX_CHARACTERS.toLocaleString("en")} characters of text`);
}
