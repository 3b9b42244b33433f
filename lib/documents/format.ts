import { type DocumentFormat, unreadable } from "./document";

const TAKEN = "use a PDF, DOCX, Markdown, HTML, CSV or text file";
const OFFICE_CONTAINER = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";
const IMAGE = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*)/s;
const ARCHIVES: [entry: string, problem: string][] = [
  ["xl/workbook", "is an Excel workbook, which cannot be read; save each sheet as CSV"],
  ["ppt/presentation", "is a PowerPoint presentation, which cannot be read; save it as PDF"],
  ["application/vnd.oasis.opendocument", "is an OpenDocument file, which cannot be read; save it as PDF, DOCX or CSV"],
];
const BY_ENDING: [ending: RegExp, format: DocumentFormat][] = [
  [/\.x?html?$/i, "html"],
  [/\.[ct]sv$/i, "csv"],
  [/\.(md|mdx|markdown)$/i, "markdown"],
];

function archiveFormat(bytes: Buffer, name: string): DocumentFormat {
  if (bytes.includes("word/document")) return "docx";
  const [, problem] = ARCHIVES.find(([entry]) => bytes.includes(entry)) ?? [];
  if (!problem && /\.docx$/i.test(name)) return "docx";
  throw unreadable(name, problem ?? `is a zip archive; unpack it, and ${TAKEN}`);
}

/** Goes by the content where that tells, because names mislead. Refuses what is known not to hold readable text. */
export function formatOf(bytes: Buffer, name: string): DocumentFormat {
  const start = bytes.toString("latin1", 0, 1024);
  if (start.startsWith("%PDF-") || (/\.pdf$/i.test(name) && start.includes("%PDF-"))) return "pdf";
  if (start.startsWith("PK\x03\x04")) return archiveFormat(bytes, name);
  if (start.startsWith(OFFICE_CONTAINER)) {
    throw bytes.includes("EncryptedPackage", 0, "utf16le")
      ? unreadable(name, "is encrypted; save a copy without its password")
      : unreadable(name, "is in an older Office format, which cannot be read; save it as PDF, DOCX or CSV");
  }
  if (IMAGE.test(start)) throw unreadable(name, `is an image, and text in images is not read; ${TAKEN}`);
  if (start.startsWith("{\\rtf")) throw unreadable(name, "is an RTF file, which cannot be read; save it as DOCX");
  const [, claimed] = /\.(pdf|docx)$/i.exec(name) ?? [];
  if (claimed)
    throw unreadable(name, `is damaged, or is not a ${claimed.toUpperCase()} file; save or download it again`);
  const [, format] = BY_ENDING.find(([ending]) => ending.test(name)) ?? [];
  return format ?? (/^(\xef\xbb\xbf)?\s*<(!doctype html|html)/i.test(start) ? "html" : "text");
}

export function notText(name: string, cause?: unknown): Error {
  return unreadable(name, `is not text, or is of a kind that is not supported; ${TAKEN}`, cause);
}
