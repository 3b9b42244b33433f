import type { CreateResult } from "@/lib/protocol/messages";
import { REPLY } from "../model";
import type { MessageOfType, Scope } from "../scope";

const AS_REASONING = { teamwright: { reasoning: true } };

/** Where the message made from a reply is emitted. A thought takes the first place, whose id the chunks carry. */
export function placeOf(reply: CreateResult): string {
  return reply.thought ? "answer" : REPLY;
}

/** Publishes a reply's thought. Reasoning is marked, so that nothing takes it for the agent's words. */
export function emitThought(
  reply: CreateResult,
  source: string,
  scope: Scope,
): MessageOfType<"ThoughtEvent"> | undefined {
  const { content, thought, reasoning } = reply;
  if (!thought) return undefined;
  const mark = reasoning && typeof content === "string" ? AS_REASONING : {};
  return scope.emit(REPLY, { source, content: thought, ...mark, type: "ThoughtEvent" });
}

/** Publishes all that came before the reply itself, and returns the reply as a fork may have edited that. */
export function showThoughts(reply: CreateResult, source: string, scope: Scope): CreateResult {
  const { content, thought, reasoning } = reply;
  const beforeCalls =
    reasoning && typeof content !== "string"
      ? scope.emit("reasoning", { source, content: reasoning, ...AS_REASONING, type: "ThoughtEvent" })
      : undefined;
  const shown = emitThought(reply, source, scope);
  const isEdited = (beforeCalls && beforeCalls.content !== reasoning) || (shown && shown.content !== thought);
  // The provider's own fields would bring back what an edit replaced.
  return isEdited ? { ...reply, thought: shown && (shown.content || " "), teamwright: undefined } : reply;
}
