// What a search of a collection found, and how it travels in events and tool results.
import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { pythonStr } from "@/lib/base/python-text";
import type { MemoryContent } from "./messages";

export type Passage = {
  content: string;
  /** The file that it came from. */
  source?: string | undefined;
  page?: number | undefined;
  /** From 0 to 1. */
  score?: number | undefined;
};

const resultSchema = z.object({
  passages: z.array(
    z.object({ source: z.string(), page: z.number().optional(), score: z.number(), content: z.string() }),
  ),
});

export function passagesOfMemory(contents: MemoryContent[]): Passage[] {
  return contents.map(({ content, metadata }) => ({
    content: pythonStr(content),
    source: textOf(metadata?.source),
    page: typeof metadata?.page === "number" ? metadata.page : undefined,
    score: typeof metadata?.score === "number" ? metadata.score : undefined,
  }));
}

/** What the file-search tool found. The result of any other tool gives `undefined`. */
export function passagesInResult(content: string): Passage[] | undefined {
  if (!content.startsWith('{"passages":')) return undefined;
  try {
    return resultSchema.parse(JSON.parse(content)).passages;
  } catch {
    return undefined;
  }
}

export function citationOf({ source = "Note", page }: Passage): string {
  return page === undefined ? source : `${source}, page ${page}`;
}
