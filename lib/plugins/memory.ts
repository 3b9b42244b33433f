import type { z } from "zod";
import { configOf } from "@/lib/config/resolve";
import type { Memory } from "@/lib/engine/memory/memory";
import { memoryContentSchema } from "@/lib/protocol/messages";
import { memoryAdapters } from "@/lib/tools/memory-adapters";
import { type Definition, kindOf, type Plugin, pluginOf } from "./definition";
import type { WorkContext } from "./work";

/** A text, or a text with `metadata`, of which the timeline shows `source`, `page` and `score`. */
export type Found = string | z.input<typeof memoryContentSchema>;

/** Only `query` is needed. */
export type OwnMemory = Partial<Omit<Memory, "query">> & { query(text: string): Found[] | Promise<Found[]> };

export interface MemoryDefinition<Config extends z.ZodObject> extends Definition<Config> {
  /** Opens it for one query with the latest message, after which it is closed. */
  open(context: Omit<WorkContext<z.output<Config>, never>, "state">): OwnMemory | Promise<OwnMemory>;
}

export function defineMemory<Config extends z.ZodObject = z.ZodObject>(
  definition: MemoryDefinition<Config>,
): Plugin<Config> {
  const kind = kindOf(definition, "memory", "book-open");
  return pluginOf(kind, () => {
    memoryAdapters.set(kind.provider, async (component, { signal, credentials }) => {
      const config = configOf(kind, component) as z.output<Config>;
      const memory = await definition.open({ config, signal, reveal: (text) => credentials.expand(text) });
      return {
        query: async (text) =>
          (await memory.query(text)).map((found) =>
            memoryContentSchema.parse(typeof found === "string" ? { content: found } : found),
          ),
        add: async (content) => memory.add?.(content),
        clear: async () => memory.clear?.(),
        close: async () => memory.close?.(),
      };
    });
  });
}
