import { MAX_DOCUMENT_BYTES, tooLargeToAdd } from "@/lib/base/document-limit";
import { type Document, unreadable } from "./document";
import { type NamedBytes, readInThread } from "./thread";

export function assertDocumentSize(size: number, name: string): void {
  if (size > MAX_DOCUMENT_BYTES) throw tooLargeToAdd(name);
}

export function assertReadable({ bytes, name }: NamedBytes): void {
  assertDocumentSize(bytes.length, name);
  if (!bytes.length) throw unreadable(name, "is empty; choose another file");
}

/**
 * The text of a PDF, DOCX, Markdown, HTML, CSV or other text file, read in a thread. `name` is for messages, and its
 * ending tells kinds of text apart. A file that is scanned, encrypted, damaged, empty or unsupported is named as such.
 */
export async function readDocument(bytes: Uint8Array, name: string, signal?: AbortSignal): Promise<Document> {
  assertReadable({ bytes, name });
  return readInThread("document-worker", { bytes, name }, signal);
}
