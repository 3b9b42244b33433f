import type { LlmMessage } from "@/lib/config/messages";
import type { Memory, ModelContext } from "../contracts";
import type { Scope } from "../scope";

interface Remembering {
  agent: string;
  memories: Memory[];
  context: ModelContext;
}

/** AutoGen leaves one of these in its saved state for every turn. */
function isCopyFromPython(message: LlmMessage): boolean {
  return message.type === "SystemMessage" && message.content.startsWith("\nRelevant memor");
}

/** Runs one turn with what the memories recall in the context, and takes it out again, so that it never piles up. */
export async function withMemories<Value>(
  { agent, memories, context }: Remembering,
  scope: Scope,
  takeTurn: () => Promise<Value>,
): Promise<Value> {
  if (!memories.length) return takeTurn();
  context.remove(isCopyFromPython);
  const history = context.view();
  const texts = new Set<string>();
  try {
    for (const [index, memory] of memories.entries()) {
      const place = scope.at(`m${index}`);
      const recalled = await memory.recall(history, place);
      if (!recalled) continue;
      place.emit("recalled", { source: agent, content: recalled.contents, type: "MemoryQueryEvent" });
      texts.add(recalled.text);
      context.add({ content: recalled.text, type: "SystemMessage" });
    }
    return await takeTurn();
  } finally {
    context.remove((message) => message.type === "SystemMessage" && texts.has(message.content));
  }
}
