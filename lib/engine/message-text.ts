import type { Json } from "@/lib/base/json";
import { pythonFormat } from "@/lib/base/python-format";
import { pythonRepr } from "@/lib/base/python-text";
import {
  type ChatMessage,
  type Image,
  isStructuredMessage,
  type LlmMessage,
  type Message,
  type StructuredMessage,
} from "@/lib/protocol/messages";
import { structuredJson } from "@/lib/protocol/structured-content";

export function flattenParts(parts: (string | Image)[]): string {
  return parts.map((part) => (typeof part === "string" ? part : "<image>")).join("\n");
}

function structuredText(message: StructuredMessage): string {
  const { content, format_string } = message;
  return format_string === null ? structuredJson(message) : pythonFormat(format_string, content);
}

function reprList<Item extends Record<string, Json>>(
  className: string,
  items: Item[],
  fields: (keyof Item & string)[],
): string {
  const repr = (item: Item): string =>
    `${className}(${fields.map((field) => `${field}=${pythonRepr(item[field])}`).join(", ")})`;
  return `[${items.map(repr).join(", ")}]`;
}

/** AutoGen's `to_text()`: what a text condition searches. */
export function displayText(message: Message): string {
  if (isStructuredMessage(message)) return structuredText(message);
  switch (message.type) {
    case "MultiModalMessage":
      return flattenParts(message.content);
    case "ToolCallRequestEvent":
      return reprList("FunctionCall", message.content, ["id", "arguments", "name"]);
    case "ToolCallExecutionEvent":
      return reprList("FunctionExecutionResult", message.content, ["content", "name", "call_id", "is_error"]);
    case "MemoryQueryEvent":
      return reprList("MemoryContent", message.content, ["content", "mime_type", "metadata"]);
    case "SelectSpeakerEvent":
      return pythonRepr(message.content);
    case "CodeExecutionEvent":
      return message.result.output;
    default:
      return message.content;
  }
}

/** AutoGen's `to_model_text()`: what graph conditions, agent tools and the Magentic-One task read. */
export function modelText(message: ChatMessage): string {
  if (isStructuredMessage(message)) return structuredText(message);
  if (message.type !== "MultiModalMessage") return message.content;
  return message.content.map((part) => (typeof part === "string" ? part : " [image]")).join("");
}

/** How another participant's message enters a model's history. */
export function toUserMessage(message: ChatMessage): LlmMessage {
  const content = isStructuredMessage(message) ? structuredJson(message) : message.content;
  const teamwright = message.type === "TextMessage" && message.teamwright;
  return { content, source: message.source, type: "UserMessage", ...(teamwright && { teamwright }) };
}

/** What a model's history gains from a message: a handoff brings its context first. */
export function toModelMessages(message: ChatMessage): LlmMessage[] {
  return [...(message.type === "HandoffMessage" ? message.context : []), toUserMessage(message)];
}
