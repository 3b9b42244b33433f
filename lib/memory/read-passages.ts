import { assertReadable } from "@/lib/documents/read-document";
import { type NamedBytes, readInThread } from "@/lib/documents/thread";
import type { PassageText } from "./split-passages";

export interface SplitFile {
  /** Only a PDF has them. */
  pages: number | null;
  notes: string[];
  /** Each is the JSON of a list of passages. */
  batches: string[];
}

/** Reads and splits a file in a thread. Its passages are unpacked as they are asked for, and can be taken once. */
export async function readPassages(
  file: NamedBytes,
): Promise<Omit<SplitFile, "batches"> & { passages: Iterable<PassageText> }> {
  assertReadable(file);
  const { batches, ...facts } = await readInThread<SplitFile>("passage-worker", file);
  function* passages(): Generator<PassageText> {
    for (const batch of batches) yield* JSON.parse(batch) as PassageText[];
  }
  return { ...facts, passages: passages() };
}
