// Who said what in a run: the user, or the team.
import type { TestCase } from "@/lib/config/evals/test-case";
import type { HistoryEntry } from "@/lib/engine/history";
import { type ChatMessage, isChatMessage, type Message, textMessage } from "@/lib/protocol/messages";

export interface Line {
  message: ChatMessage;
  /** A `reply` is the user's answer to a question in the middle of a run. */
  role: "task" | "reply" | "team";
}

export function linesOf(messages: Message[]): Line[] {
  const people = new Set<string>();
  return messages.flatMap((message): Line[] => {
    if (message.type === "UserInputRequestedEvent") people.add(message.source);
    if (!isChatMessage(message)) return [];
    if (people.has(message.source)) return [{ message, role: "reply" }];
    return [{ message, role: message.source === "user" ? "task" : "team" }];
  });
}

export function countLines(messages: Message[], role: Line["role"]): number {
  return linesOf(messages).filter((line) => line.role === role).length;
}

/** What a case says was said before its task. */
export function historyOf({ history = [] }: Pick<TestCase, "history">): HistoryEntry[] {
  return history.map(({ role, content }) => ({
    message: textMessage(role, content),
    ...(role !== "user" && { voice: role === "system" ? "system" : "team" }),
  }));
}
