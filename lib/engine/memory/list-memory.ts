import { listMemory } from "@/lib/config/kinds/memory/memories";
import type { MemoryContent } from "@/lib/protocol/messages";
import { implement } from "../builder";
import type { MemorySource } from "../contracts";
import type { Memory } from "./memory";

/** Gives all that it holds, oldest first, whatever is asked. */
class ListMemory implements Memory {
  constructor(private contents: MemoryContent[] = []) {}

  async query(_text: string): Promise<MemoryContent[]> {
    return this.contents;
  }

  async add(content: MemoryContent): Promise<void> {
    this.contents = [...this.contents, content];
  }

  async clear(): Promise<void> {
    this.contents = [];
  }

  async close(): Promise<void> {
    // It holds nothing open.
  }
}

/** Its notes are part of the pinned team, so asking it needs no effect. */
const list = implement(listMemory, ({ memory_contents }): MemorySource => {
  const memory = new ListMemory(memory_contents);
  return { heading: "Keep these notes in mind. They are listed oldest first.", find: (latest) => memory.query(latest) };
});

export const memories = [list];
