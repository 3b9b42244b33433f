// Turns a run's entries into the messages that tell a team what the chat showed. A tool call becomes words, because
// its turn has no end that could pair it with a result in a model's history.
import type { Entry } from "@/db/runs/entries";
import { shortened } from "@/lib/engine/tools/result-size";
import { withoutBound } from "@/lib/protocol/bound-arguments";
import { itemOf } from "@/lib/protocol/for-each";
import { type ChatMessage, isChatMessage, type Message, textMessage } from "@/lib/protocol/messages";
import { isMessage, isWithinToolCall, withoutAttempt } from "@/lib/protocol/run-events";
import { NOT_REPLAYED } from "../journal/journal";

interface Call {
  agent: string;
  name: string;
  arguments: string;
  /** Absent if it was never made. */
  outcome?: string;
}

/** The metadata of a message that tells of a call has the tool's name under this key. */
export const CALLED_TOOL = "teamwright_tool";

/** A call of an assistant has the place `ROUND/cN`. */
const OF_ASSISTANT = /\/c\d+$/;
/** An inner team or agent is given its task by one that has heard it already. */
const INNER_TASK = /\/task\d*$/;
const UNKNOWN = "It was interrupted, so whether it took effect is unknown.";

const placeOf = (key: string): string => key.slice(0, key.lastIndexOf("/"));
const outcomeOf = (content: string, isError: boolean | null): string => `${isError ? "Error" : "Result"}: ${content}`;

class ShownMessages {
  /** By key or place, in the order of the chat. */
  private readonly items = new Map<string, ChatMessage | Call>();
  /** The places of each agent's calls that its next message will report, as an executor's and a surfer's does. */
  private readonly steps = new Map<string, string[]>();
  /** The keys of what agents have said as tools. */
  private readonly talk = new Set<string>();

  add({ key, event }: Entry): void {
    // What is said and done within an item stays there.
    if (!event || key === NOT_REPLAYED || itemOf(key) !== undefined) return;
    if (isMessage(event)) this.addMessage(key, event);
    else if (event.type === "InnerMessage") this.addMessage(key, event.message, { isHidden: true });
    else if (event.type === "ToolCallStarted") {
      const [place, { agent, tool }] = [placeOf(withoutAttempt(event.call)), event];
      // A model reads these messages, so they leave out what is bound.
      const chosen = JSON.stringify(withoutBound(tool.arguments, tool.bound));
      this.items.set(place, { agent, name: tool.name, arguments: chosen, outcome: UNKNOWN });
      if (!OF_ASSISTANT.test(place)) this.steps.set(agent, [...(this.steps.get(agent) ?? []), place]);
    } else if (event.type === "ToolCallFinished") this.settle(placeOf(key), outcomeOf(event.content, event.is_error));
    else if (event.type === "InputAnswered") {
      const { content = "", approve } = event.answer;
      if (key.endsWith("/result:end") && content) this.settle(placeOf(key), outcomeOf(content, approve === false));
      if (key.endsWith("/approval:end") && !approve)
        this.settle(placeOf(key), `It was not approved. ${content}`.trim());
    }
  }

  get messages(): ChatMessage[] {
    return [...this.items.values()].flatMap((item) => {
      if ("type" in item) return item;
      const { agent, name, outcome } = item;
      const call = `${agent} called the tool ${name} with ${shortened(item.arguments)}.`;
      if (outcome === undefined) return [];
      return { ...textMessage(agent, `${call}\n${outcome}`), metadata: { [CALLED_TOOL]: name } };
    });
  }

  private addMessage(key: string, message: Message, { isHidden } = { isHidden: false }): void {
    const round = placeOf(key);
    if (message.type === "ToolCallRequestEvent") {
      for (const [index, { name, arguments: written }] of message.content.entries())
        this.items.set(`${round}/c${index}`, { agent: message.source, name, arguments: written });
    } else if (message.type === "ToolCallExecutionEvent") {
      for (const [index, { content, is_error }] of message.content.entries()) {
        this.settle(`${round}/c${index}`, outcomeOf(content, is_error));
        this.dropTalkWithin(`${round}/c${index}/`);
      }
    } else if (isChatMessage(message) && !isHidden && !INNER_TASK.test(key)) {
      for (const place of this.steps.get(message.source) ?? []) this.items.delete(place);
      this.steps.delete(message.source);
      // These two carry the results of their round.
      if (message.type === "ToolCallSummaryMessage" || message.type === "HandoffMessage")
        for (let index = 0; this.items.delete(`${round}/c${index}`); index++);
      this.items.set(key, message);
      if (isWithinToolCall(key)) this.talk.add(key);
    }
  }

  private settle(place: string, outcome: string): void {
    const call = this.items.get(place);
    if (call && !("type" in call)) call.outcome = outcome;
  }

  /** What an agent said as a tool is in that tool's result. */
  private dropTalkWithin(prefix: string): void {
    for (const key of this.talk) {
      if (!key.startsWith(prefix)) continue;
      this.talk.delete(key);
      this.items.delete(key);
    }
  }
}

export function shownMessages(entries: Entry[]): ChatMessage[] {
  const shown = new ShownMessages();
  for (const entry of entries) shown.add(entry);
  return shown.messages;
}
