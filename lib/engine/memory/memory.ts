import type { MemoryContent } from "@/lib/protocol/messages";

/** Where an agent's knowledge is kept. The built-in memories implement it, and so can a user's own. */
export interface Memory {
  /** What bears on `text`, best first. The timeline shows `source`, `page` and `score` from each one's metadata. */
  query(text: string): Promise<MemoryContent[]>;
  add(content: MemoryContent): Promise<void>;
  /** Forgets everything. */
  clear(): Promise<void>;
  /** Releases what it holds open. What it stores is kept. */
  close(): Promise<void>;
}
