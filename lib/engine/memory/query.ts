// What an agent's memories are searched for.
import { type Component, participantName } from "@/lib/config/component";
import { userProxyAgent } from "@/lib/config/kinds/agents/agents";
import { codeRunnerAgent } from "@/lib/config/kinds/agents/code-execution";
import { isKind, typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { ChatMessage, LlmMessage } from "@/lib/protocol/messages";

/** Who is who in a team, by name. Any other speaker is a person, since a task may name any source. */
export interface Speakers {
  agents: ReadonlySet<string>;
  codeRunners: ReadonlySet<string>;
}

export function speakersOf(team: Component): Speakers {
  const agents = allComponents(team)
    .map(({ component }) => component)
    .filter((component) => typeOf(component) === "agent" && !isKind(component, userProxyAgent));
  const codeRunners = agents.filter((agent) => isKind(agent, codeRunnerAgent));
  return { agents: new Set(agents.map(participantName)), codeRunners: new Set(codeRunners.map(participantName)) };
}

export function wordsOf(message: LlmMessage | undefined): string {
  if (message?.type === "FunctionExecutionResultMessage")
    return message.content.map(({ content }) => content).join("\n");
  return [message?.content]
    .flat()
    .filter((part) => typeof part === "string")
    .join("\n");
}

/** An agent that has received no new message continues from its own tool's result or its own words. */
function asksNothing(heard: ChatMessage | undefined, { agents, codeRunners }: Speakers): boolean {
  if (!heard) return true;
  if (heard.type === "HandoffMessage") return agents.has(heard.source);
  return heard.type === "ToolCallSummaryMessage" || codeRunners.has(heard.source);
}

/** The user's latest words, if the message that the agent last heard in this turn is a handoff or a tool's result. */
export function pendingUserQuestion(
  heard: ChatMessage | undefined,
  history: readonly LlmMessage[],
  speakers: Speakers,
): string | undefined {
  if (!asksNothing(heard, speakers)) return undefined;
  const question = history.findLast(
    (message) => message.type === "UserMessage" && !speakers.agents.has(message.source) && wordsOf(message).trim(),
  );
  return question && wordsOf(question);
}
