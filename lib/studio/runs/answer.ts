// Chooses, from all that a team says, the one answer that a chat client shows.
import type { RunInput } from "@/db/runs/runs";
import { textOf } from "@/lib/base/json";
import { type Component, componentsIn } from "@/lib/config/component";
import { assistantAgent, userProxyAgent } from "@/lib/config/kinds/agents/agents";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind, typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { modelText } from "@/lib/engine/message-text";
import { type ChatMessage, isChatMessage } from "@/lib/protocol/messages";
import type { RunEvent } from "@/lib/protocol/run-events";

export interface Delta {
  content?: string;
  /** What the team says on the way to its answer. */
  reasoning_content?: string;
}

/** Fed a run's events, it gives deltas whose `content` adds up to the answer. */
export interface Answer {
  add(event: RunEvent): Delta | undefined;
  end(): Delta | undefined;
}

function stopWordsOf(team: Component): string[] {
  return allComponents(team).flatMap(({ component }) =>
    typeOf(component) === "termination" ? (textOf(component.config.text) ?? []) : [],
  );
}

/** A handoff, a tool's raw result or a bare stop word is the answer only when nothing else was said. */
function isAside(message: ChatMessage, stopWords: string[]): boolean {
  const text = modelText(message).trim();
  return message.type === "HandoffMessage" || !text || stopWords.includes(text.replace(/\.$/, ""));
}

/** Several agents: the answer is the last thing that one of them said, and is known only at the end. */
function lastMessageAnswer(stopWords: string[]): Answer {
  const said: ChatMessage[] = [];
  return {
    add(event) {
      if (!isChatMessage(event)) return undefined;
      said.push(event);
      return { reasoning_content: `${event.source}: ${modelText(event)}\n\n` };
    },
    end() {
      const answer = said.findLast((message) => !isAside(message, stopWords)) ?? said.at(-1);
      return answer && { content: modelText(answer) };
    },
  };
}

/** One agent: the answer is everything that it says, so it is passed on as it is written. */
function singleAgentAnswer(stopWords: string[], isLive: boolean): Answer {
  let hasSpoken = false;
  let fallback: string | undefined;
  /** The reply under way, and how much of it has been passed on. */
  let [draft, sent] = ["", 0];

  function passOn(text: string): Delta | undefined {
    const content = (hasSpoken && !sent ? "\n\n" : "") + text.slice(sent);
    [hasSpoken, sent, fallback] = [true, text.length, undefined];
    return content ? { content } : undefined;
  }

  return {
    add(event) {
      if (event.type === "ModelClientStreamingChunkEvent") {
        draft += event.content;
        const mayBeAside = ["", ...stopWords].some((word) => `${word}.`.startsWith(draft.trim()));
        return isLive && !mayBeAside ? passOn(draft) : undefined;
      }
      if (event.type === "ModelCallStarted") [draft, sent] = ["", 0];
      if (!isChatMessage(event)) return undefined;
      const text = modelText(event);
      const isResult = event.type === "ToolCallSummaryMessage";
      if (isResult || (!sent && isAside(event, stopWords))) {
        if (isResult || !hasSpoken) fallback = isResult ? text : (fallback ?? text);
        return undefined;
      }
      // A reply that was reworded once it was whole, as structured output is, has been passed on already.
      const delta = text.startsWith(draft.slice(0, sent)) ? passOn(text) : undefined;
      [draft, sent] = ["", 0];
      return delta;
    },
    end() {
      sent = 0;
      return fallback === undefined ? undefined : passOn(fallback);
    },
  };
}

/** Tells a run's events from the messages of its task, with which they begin. Each event is to be asked about once. */
export function afterTask({ task }: Pick<RunInput, "task">): (event: RunEvent) => boolean {
  let taskMessagesLeft = [task ?? []].flat().length;
  return (event) => !isChatMessage(event) || taskMessagesLeft-- <= 0;
}

/** It takes the events after the task. With `isLive`, a lone speaker's tokens are passed on before its message is whole. */
export function answerOf(team: Component, isLive = false): Answer {
  const members = typeOf(team) === "team" ? componentsIn(team.config.participants) : [team];
  const [only, ...others] = members.filter((member) => !isKind(member, userProxyAgent));
  const isAlone = only && !others.length && isKind(only, assistantAgent) && !isKind(team, magenticOneTeam);
  return isAlone ? singleAgentAnswer(stopWordsOf(team), isLive) : lastMessageAnswer(stopWordsOf(team));
}

/** From all the events of a run. */
export function wholeAnswer(input: RunInput, events: RunEvent[]): string {
  const answer = answerOf(input.team);
  const deltas = [...events.filter(afterTask(input)).map((event) => answer.add(event)), answer.end()];
  return deltas.map((delta) => delta?.content ?? "").join("");
}
