// Chooses, from all that a team says, the one answer that a chat client shows.

import { type Component, componentsIn, participantName } from "@/lib/config/component";
import { assistantAgent, userProxyAgent } from "@/lib/config/kinds/agents/agents";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind, typeOf } from "@/lib/config/registry";
import { cutDetector } from "@/lib/protocol/cut-replies";
import { type ChatMessage, isChatMessage, isReasoning, type Task } from "@/lib/protocol/messages";
import type { CutReason, RunEvent } from "@/lib/protocol/run-events";
import { isAside, isBare, stopWordsOf } from "./asides";
import { modelText } from "./message-text";

export interface Delta {
  content?: string;
  /** What the team says on the way to its answer. */
  reasoning_content?: string;
}

interface AnswerText {
  add(event: RunEvent): Delta | undefined;
  end(): Delta | undefined;
}

/** Fed a run's stored events after the task, it gives deltas whose `content` adds up to the answer. */
export interface Answer extends AnswerText {
  /** What cut short the reply that the answer ends with, or a later one of which nothing was left. */
  readonly cut: CutReason | undefined;
  /** The last that the team said is the errors of its tools. */
  readonly isToolError: boolean;
}

/** The one assistant of a team that has no other agent but people. */
export interface LoneSpeaker {
  name: string;
  stopWords: string[];
  hasTools: boolean;
  /** Its words are passed on as they are written. Structured output is not, because it is stored in another form. */
  isLive: boolean;
}

interface AnsweredInput {
  team: Component;
  task?: Task | undefined;
  isAnswerStreamed?: true | undefined;
}

/** Several agents: the answer is the last thing that one of them said, and is known only at the end. */
function lastMessageAnswer(stopWords: string[]): AnswerText {
  let last: ChatMessage | undefined;
  let best: ChatMessage | undefined;
  return {
    add(event) {
      if (!isChatMessage(event)) return undefined;
      last = event;
      if (!isAside(event, stopWords)) best = event;
      return { reasoning_content: `${event.source}: ${modelText(event)}\n\n` };
    },
    end() {
      const answer = best ?? last;
      return answer && { content: modelText(answer) };
    },
  };
}

/**
 * One agent: the answer is everything that it says, without what is said to and by the agents that are its tools.
 * A tool's raw result counts only if no words follow it.
 */
function singleAgentAnswer({ name, stopWords, isLive }: LoneSpeaker): AnswerText {
  let hasSpoken = false;
  let fallback: string | undefined;
  let openToolRounds = 0;

  function say(text: string): Delta {
    const content = hasSpoken ? `\n\n${text}` : text;
    [hasSpoken, fallback] = [true, undefined];
    return { content };
  }

  return {
    add(event) {
      if (event.type === "ToolCallRequestEvent") openToolRounds++;
      else if (event.type === "ToolCallExecutionEvent") openToolRounds--;
      if (openToolRounds || !("source" in event) || event.source !== name) return undefined;
      // These words were passed on before it was known that a tool call would follow them.
      if (isLive && event.type === "ThoughtEvent" && !isReasoning(event) && !isBare(event.content, stopWords))
        return say(event.content);
      if (!isChatMessage(event)) return undefined;
      if (event.type === "ToolCallSummaryMessage") fallback = event.content;
      else if (!isAside(event, stopWords)) return say(modelText(event));
      else if (!hasSpoken) fallback ??= modelText(event);
      return undefined;
    },
    end: () => (fallback ? say(fallback) : undefined),
  };
}

/** Follows which messages come from a reply that was cut short, or from tools that failed. */
function withCutsAndErrors(text: AnswerText, stopWords: string[]): Answer {
  const cutOf = cutDetector();
  let cut: CutReason | undefined;
  /** Of a round's tool calls, or of what an agent then said as a tool, which the round's summary passes on. */
  let innerCut: CutReason | undefined;
  let isToolError = false;

  function note(message: ChatMessage, direct: CutReason | undefined): void {
    const isSummary = message.type === "ToolCallSummaryMessage";
    const own = direct ?? (isSummary ? innerCut : undefined);
    innerCut = own;
    if (isAside(message, stopWords)) cut = own ?? cut;
    else [cut, isToolError] = [own, isSummary && message.results.every(({ is_error }) => is_error)];
  }

  return {
    get cut() {
      return cut;
    },
    get isToolError() {
      return isToolError;
    },
    add(event) {
      const direct = event.type === "ModelClientStreamingChunkEvent" ? undefined : cutOf(event);
      if (isChatMessage(event)) note(event, direct);
      else if (event.type === "ToolCallRequestEvent" || (event.type === "InnerMessage" && isChatMessage(event.message)))
        innerCut = direct;
      return text.add(event);
    },
    end: text.end,
  };
}

/** Tells a run's events from the messages of its task, with which they begin. Each event is to be asked about once. */
export function afterTask({ task }: Pick<AnsweredInput, "task">): (event: RunEvent) => boolean {
  let taskMessagesLeft = [task ?? []].flat().length;
  return (event) => !isChatMessage(event) || taskMessagesLeft-- <= 0;
}

export function loneSpeakerOf({ team, isAnswerStreamed }: AnsweredInput): LoneSpeaker | undefined {
  const members = typeOf(team) === "team" ? componentsIn(team.config.participants) : [team];
  const [only, ...others] = members.filter((member) => !isKind(member, userProxyAgent));
  if (!only || others.length || !isKind(only, assistantAgent) || isKind(team, magenticOneTeam)) return undefined;
  const { tools, workbench, handoffs, model_client_stream, structured_message_factory } = only.config;
  return {
    name: participantName(only),
    stopWords: stopWordsOf(team),
    hasTools: [tools, workbench, handoffs].flatMap((some) => some ?? []).length > 0,
    isLive: Boolean(isAnswerStreamed && model_client_stream && !structured_message_factory),
  };
}

function answerTextOf(input: AnsweredInput): AnswerText {
  const speaker = loneSpeakerOf(input);
  return speaker ? singleAgentAnswer(speaker) : lastMessageAnswer(stopWordsOf(input.team));
}

export function answerOf(input: AnsweredInput): Answer {
  return withCutsAndErrors(answerTextOf(input), stopWordsOf(input.team));
}

/** From all the events of a run. */
export function wholeAnswer(input: AnsweredInput, events: RunEvent[]): string {
  const answer = answerTextOf(input);
  const deltas = [...events.filter(afterTask(input)).map((event) => answer.add(event)), answer.end()];
  return deltas.map((delta) => delta?.content ?? "").join("");
}
