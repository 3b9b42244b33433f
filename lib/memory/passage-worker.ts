import { TeamwrightError } from "@/lib/base/errors";
import { unreadable } from "@/lib/documents/document";
import { parseDocument } from "@/lib/documents/parse-document";
import { answerWith } from "@/lib/documents/thread";
import type { SplitFile } from "./read-passages";
import { splitPassages } from "./split-passages";

const MAX_PASSAGES = 200_000;
const BATCH = 500;

await answerWith<SplitFile>(async (bytes, name) => {
  const document = await parseDocument(bytes, name);
  const passages = splitPassages(document);
  if (!passages.length) throw unreadable(name, "holds no words; choose another file");
  if (passages.length > MAX_PASSAGES) {
    const message = `${name} makes more than ${MAX_PASSAGES.toLocaleString("en")} passages; split it into smaller files.`;
    throw new TeamwrightError("too_large", message);
  }
  return {
    pages: document.format === "pdf" ? document.pages.length : null,
    notes: document.notes,
    batches: Array.from({ length: Math.ceil(passages.length / BATCH) }, (_, at) =>
      JSON.stringify(passages.slice(at * BATCH, (at + 1) * BATCH)),
    ),
  };
});
