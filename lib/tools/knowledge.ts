import { fileSearchTool, rememberTool } from "@/lib/config/kinds/memory/knowledge";
import { configOf } from "@/lib/config/resolve";
import { emptyNotice } from "@/lib/memory/knowledge";
import { VectorMemory } from "@/lib/memory/vector-memory";
import type { ToolAdapter } from "./adapter";

/** `passagesInResult` reads its result back, for the chat. */
export const fileSearchAdapter: ToolAdapter = {
  async call(_name, args, { tool, knowledge, signal, onNotice }) {
    const { collection_name: collection, k, score_threshold: threshold } = configOf(fileSearchTool, tool);
    const found = await knowledge.search({ collection, text: String(args.query), k, threshold }, signal);
    const note = found.isEmpty ? emptyNotice(collection) : found.notice;
    if (note) onNotice(note);
    return JSON.stringify({ passages: found.matches, note });
  },
};

export const rememberAdapter: ToolAdapter = {
  async call(_name, args, context) {
    const content = context.credentials.redactor.text(String(args.fact));
    const memory = new VectorMemory(configOf(rememberTool, context.tool), context);
    await memory.add({ content, mime_type: "text/plain", metadata: null });
    return `Remembered: ${content}`;
  },
};
