// What a fork may change in an event: its text.

import { TeamwrightError } from "@/lib/base/errors";
import { isObject, parseJson } from "@/lib/base/json";
import { withTyped } from "./attachments";
import { isStructuredMessage, type Message } from "./messages";
import { isMessage, type StoredEvent } from "./run-events";
import { structuredContent, structuredJson } from "./structured-content";

/** One text stands for itself, and several are written as a JSON list. */
function joinTexts(texts: string[]): string {
  return texts.length === 1 ? (texts[0] as string) : JSON.stringify(texts, null, 2);
}

function splitTexts(text: string, count: number): string[] {
  const texts = count === 1 ? [text] : parseJson(text);
  if (Array.isArray(texts) && texts.length === count && texts.every((item) => typeof item === "string")) return texts;
  throw new TeamwrightError(
    "bad_request",
    `This message is about ${count} tool calls; give its content as a JSON list of ${count} texts.`,
  );
}

/** The text that `withText` replaces. Undefined for an event that has none. */
export function editableText(event: StoredEvent): string | undefined {
  if (event.type === "InnerMessage") return editableText(event.message);
  if (event.type === "ToolCallFinished") return event.content;
  if (event.type === "InputAnswered") return event.answer.content;
  if (!isMessage(event)) return undefined;
  if (isStructuredMessage(event)) return structuredJson(event, 2);
  switch (event.type) {
    case "MultiModalMessage":
      return event.content.filter((part) => typeof part === "string").join("\n");
    case "ToolCallRequestEvent":
      return joinTexts(event.content.map((call) => call.arguments));
    case "ToolCallExecutionEvent":
      return joinTexts(event.content.map((result) => result.content));
    case "CodeExecutionEvent":
      return event.result.output;
    case "MemoryQueryEvent":
    case "SelectSpeakerEvent":
    case "UserInputRequestedEvent":
      return undefined;
    default:
      return event.content;
  }
}

function messageWithText(message: Message, text: string): Message {
  if (isStructuredMessage(message)) {
    const { teamwright: _replaced, ...rest } = message;
    if (isObject(parseJson(text))) return { ...rest, ...structuredContent(text) };
    throw new TeamwrightError("bad_request", "This message is structured output; give its content as a JSON object.");
  }
  switch (message.type) {
    case "MultiModalMessage":
      return { ...message, content: [text, ...message.content.filter((part) => typeof part !== "string")] };
    case "ToolCallRequestEvent": {
      const texts = splitTexts(text, message.content.length);
      return {
        ...message,
        content: message.content.map((call, index) => ({ ...call, arguments: texts[index] ?? "" })),
      };
    }
    case "ToolCallExecutionEvent": {
      const texts = splitTexts(text, message.content.length);
      const content = message.content.map((result, index) =>
        result.content === texts[index] ? result : { ...result, content: texts[index] ?? "", is_error: false },
      );
      return { ...message, content };
    }
    case "CodeExecutionEvent":
      return { ...message, result: { ...message.result, output: text } };
    default:
      return { ...message, content: text } as Message;
  }
}

/** Whether the event is of a kind that a person sends, whose text may end in a note of attached files. */
export function mayHaveFiles({ type }: StoredEvent): boolean {
  return type === "TextMessage" || type === "MultiModalMessage" || type === "InputAnswered";
}

/** Pictures and attached files are kept, and a tool's result that is replaced is no longer an error. */
export function withText(event: StoredEvent, content: string): StoredEvent {
  const written = editableText(event);
  if (written !== undefined) {
    const text = mayHaveFiles(event) ? withTyped(written, content) : content;
    if (event.type === "InnerMessage") return { ...event, message: messageWithText(event.message, text) };
    if (event.type === "ToolCallFinished") return { ...event, content: text, is_error: false };
    if (event.type === "InputAnswered") return { ...event, answer: { ...event.answer, content: text } };
    if (isMessage(event)) return messageWithText(event, text);
  }
  throw new TeamwrightError(
    "bad_request",
    `This event (${event.type}) has no text to replace; fork from a message, or leave out content.`,
  );
}
