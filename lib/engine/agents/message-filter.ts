import { getAt } from "@/lib/base/json";
import { messageFilterAgent, type SourceFilter } from "@/lib/config/kinds/agents/wrapper-agents";
import type { ChatMessage } from "@/lib/protocol/messages";
import { implement } from "../builder";
import type { Agent } from "../contracts";
import { STATE_VERSION } from "../state";
import { isUnfinished } from "../unfinished";

function passing(messages: ChatMessage[], { source, position, count }: SourceFilter): ChatMessage[] {
  const own = messages.filter((message) => message.source === source);
  if (!position || !count) return own;
  return position === "first" ? own.slice(0, count) : own.slice(-count);
}

export const messageFilter = implement(messageFilterAgent, ({ name, wrapped_agent, filter }, builder): Agent => {
  const wrapped = builder.participant(wrapped_agent) as Agent;
  /** What the agent itself did in a turn that did not end is in no history, so it passes any filter. */
  const isOwn = (message: ChatMessage): boolean => isUnfinished(message) && message.source === wrapped.name;
  return {
    role: "agent",
    name,
    description: `${wrapped.description} (with message filtering)`,
    respond: (messages, scope) =>
      wrapped.respond(
        [
          ...messages.filter(isOwn),
          ...filter.per_source.flatMap((rule) => passing(messages, rule)).filter((message) => !isOwn(message)),
        ],
        scope,
      ),
    saveState: () => ({ type: "BaseState", version: STATE_VERSION, teamwright: { wrapped: wrapped.saveState() } }),
    loadState(state, reader) {
      const saved = getAt(state, ["teamwright", "wrapped"]);
      if (saved !== undefined) wrapped.loadState(saved, reader);
    },
    reset: () => wrapped.reset(),
  };
});
