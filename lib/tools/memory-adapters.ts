import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { rememberTool, vectorMemory } from "@/lib/config/kinds/memory/knowledge";
import { findKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type { Memory } from "@/lib/engine/memory/memory";
import { VectorMemory } from "@/lib/memory/vector-memory";
import type { ToolContext } from "./adapter";

/** Opens a memory for one query, after which it is closed. `context.workspace.keep` holds a connection for longer. */
export type MemoryAdapter = (memory: Component, context: ToolContext) => Memory | Promise<Memory>;

/** By provider. */
export const memoryAdapters = new Map<string, MemoryAdapter>([
  [vectorMemory.provider, (memory, context) => new VectorMemory(configOf(vectorMemory, memory), context)],
  [
    rememberTool.provider,
    (tool, context) => new VectorMemory({ ...configOf(rememberTool, tool), startsEmpty: true }, context),
  ],
]);

export async function openMemory(memory: Component, context: ToolContext): Promise<Memory> {
  const open = memoryAdapters.get(findKind(memory.provider)?.provider ?? memory.provider);
  if (!open) throw new TeamwrightError("invalid_team", `${memory.provider} cannot run here; replace it.`);
  return open(memory, context);
}
