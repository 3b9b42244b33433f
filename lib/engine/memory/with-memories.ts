import { pythonStr } from "@/lib/base/python-text";
import type { ChatMessage, LlmMessage } from "@/lib/protocol/messages";
import type { MemorySource, ModelContext } from "../contracts";
import type { Scope } from "../scope";
import { pendingUserQuestion, type Speakers, wordsOf } from "./query";

interface MemoryTurnOptions {
  agent: string;
  memories: MemorySource[];
  context: ModelContext;
  /** The last of the messages that this turn answers. */
  heard: ChatMessage | undefined;
  speakers: Speakers;
}

/** AutoGen leaves one of these in its saved state for every turn. */
function isCopyFromPython(message: LlmMessage): boolean {
  return message.type === "SystemMessage" && message.content.startsWith("\nRelevant memor");
}

/** Runs one turn with what the memories recall in the context, and takes it out again, so that it never piles up. */
export async function withMemories<Value>(
  { agent, memories, context, heard, speakers }: MemoryTurnOptions,
  scope: Scope,
  takeTurn: () => Promise<Value>,
): Promise<Value> {
  if (!memories.length) return takeTurn();
  context.remove(isCopyFromPython);
  const latest = wordsOf(context.view().at(-1));
  const asked = pendingUserQuestion(heard, context.all(), speakers) ?? latest;
  const query = asked !== latest && scope.effects.isRevised(scope.key("question")) ? asked : latest;
  const texts = new Set<string>();
  try {
    for (const [index, memory] of memories.entries()) {
      const place = scope.at(`m${index}`);
      const found = await memory.find(query, place);
      if (!found.length) continue;
      place.emit("recalled", { source: agent, content: found, type: "MemoryQueryEvent" });
      const text = [memory.heading, ...found.map(({ content }, at) => `${at + 1}. ${pythonStr(content)}`)].join("\n");
      texts.add(text);
      context.add({ content: text, type: "SystemMessage" });
    }
    return await takeTurn();
  } finally {
    context.remove((message) => message.type === "SystemMessage" && texts.has(message.content));
  }
}
