import { textOf } from "@/lib/base/json";
import { pythonStr } from "@/lib/base/python-text";
import type { Memory } from "@/lib/engine/memory/memory";
import type { MemoryContent } from "@/lib/protocol/messages";
import { emptyNotice, type Knowledge } from "./knowledge";

interface Settings {
  collection_name: string;
  k: number;
  score_threshold?: number | undefined;
  /** Being empty is nothing to remark on. */
  startsEmpty?: boolean;
}

interface MemoryContext {
  knowledge: Knowledge;
  /** The name of the agent that has the memory. */
  agent: string;
  signal: AbortSignal;
  onNotice(text: string): void;
}

/** One collection in the Library. */
export class VectorMemory implements Memory {
  constructor(
    private readonly settings: Settings,
    private readonly context: MemoryContext,
  ) {}

  async query(text: string): Promise<MemoryContent[]> {
    const { collection_name: collection, k, score_threshold: threshold, startsEmpty } = this.settings;
    const { knowledge, signal, onNotice } = this.context;
    const { matches, isEmpty, notice } = await knowledge.search({ collection, text, k, threshold }, signal);
    if (isEmpty && !startsEmpty) onNotice(emptyNotice(collection));
    if (notice) onNotice(notice);
    return matches.map(({ content, ...facts }) => ({
      content,
      mime_type: "text/plain",
      metadata: { ...facts, collection },
    }));
  }

  async add({ content, metadata }: MemoryContent): Promise<void> {
    const { knowledge, agent, onNotice } = this.context;
    const source = textOf(metadata?.source) ?? `Remembered by ${agent}`;
    const notice = await knowledge.write({
      collection: this.settings.collection_name,
      source,
      text: pythonStr(content),
    });
    if (notice) onNotice(notice);
  }

  clear(): Promise<void> {
    return this.context.knowledge.clear(this.settings.collection_name);
  }

  async close(): Promise<void> {
    // The database and the model are shared, and belong to whoever opened them.
  }
}
