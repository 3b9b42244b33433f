// The state of an agent's tools that are themselves agents or teams. As in AutoGen, a reset leaves it alone.
import { getAt, type JsonObject } from "@/lib/base/json";
import type { Stateful } from "../contracts";
import type { StateReader } from "../state";

export type Delegates = ReadonlyMap<string, Stateful>;

/** The fields that the agent's own state gains. */
export function saveDelegates(delegates: Delegates): JsonObject {
  const tools = [...delegates].map(([name, delegate]) => [name, delegate.saveState()]);
  return tools.length ? { teamwright: { tools: Object.fromEntries(tools) } } : {};
}

export function loadDelegates(delegates: Delegates, agentState: unknown, reader: StateReader): void {
  for (const [name, delegate] of delegates) {
    const saved = getAt(agentState, ["teamwright", "tools", name]);
    if (saved !== undefined && !reader.part(name, () => delegate.loadState(saved, reader))) delegate.reset();
  }
}
