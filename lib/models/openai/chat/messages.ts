import type { ChatCompletionContentPart, ChatCompletionMessageParam } from "openai/resources/chat/completions";
import { getAt } from "@/lib/base/json";
import { withUnderscores } from "@/lib/config/kinds/names";
import type { Image, LlmMessage } from "@/lib/protocol/messages";
import { providerFieldsOf } from "../../reply/reply";
import {
  unnamed,
  withAlternatingTurns,
  withLeadingSystemMessage,
  withNameInText,
  withOneSystemMessage,
  withSystemAsUser,
  withTrimmedEnding,
} from "../../request/conversation";
import { dataUrlOf, type RequestSettings } from "../wire";

type UserMessage = Extract<LlmMessage, { type: "UserMessage" }>;
type AssistantMessage = Extract<LlmMessage, { type: "AssistantMessage" }>;

const MISTRAL = /^(mistral|ministral|codestral|open-codestral-mamba|pixtral)/;

/** A family that is not given is read from the start of the model's name. */
function isOfFamily(pattern: RegExp, { config, info }: RequestSettings): boolean {
  return pattern.test(info.family === "unknown" ? config.model : info.family);
}

/** Gemini refuses empty content, and Claude blank messages. */
function withoutBlanks(messages: LlmMessage[], wire: RequestSettings): LlmMessage[] {
  if (isOfFamily(/^claude-/, wire)) {
    return withTrimmedEnding(messages).filter(({ content }) => typeof content !== "string" || content.trim());
  }
  if (!isOfFamily(/^gemini-/, wire)) return messages;
  return messages.map((message) => (message.content === "" ? ({ ...message, content: " " } as LlmMessage) : message));
}

/** The function returned leaves `source` only where the name is to go as a field. */
function namePlacer({ config, info, habits }: RequestSettings): (message: UserMessage) => UserMessage {
  const isMistralByName = info.family === "unknown" && MISTRAL.test(config.model) && config.names_in_text !== "never";
  const isFieldRefused = habits.has("names_in_text") || isMistralByName;
  const hasField = config.include_name_in_message && !isFieldRefused && !MISTRAL.test(info.family);
  const isWantedInText = config.add_name_prefixes || config.names_in_text === "always";
  if (!isWantedInText && !(isFieldRefused && config.include_name_in_message)) {
    return (message) => (hasField ? message : unnamed(message.content));
  }
  // Merging would put a name that is still a field into the text a second time.
  const keepsField = hasField && !habits.has("alternate_turns");
  return (message) => ({ ...withNameInText(message), source: keepsField ? message.source : "" });
}

function arrange(original: LlmMessage[], wire: RequestSettings): LlmMessage[] {
  const { info, habits } = wire;
  const placeName = namePlacer(wire);
  let messages = withoutBlanks(info.multiple_system_messages ? original : withOneSystemMessage(original), wire);
  messages = messages.map((message) => (message.type === "UserMessage" ? placeName(message) : message));
  if (habits.has("system_as_user")) messages = withSystemAsUser(withLeadingSystemMessage(messages));
  return habits.has("alternate_turns") ? withAlternatingTurns(messages) : messages;
}

function toWirePart(part: string | Image): ChatCompletionContentPart {
  if (typeof part === "string") return { type: "text", text: part };
  return { type: "image_url", image_url: { url: dataUrlOf(part), detail: "auto" } };
}

function toWireAssistant(
  message: AssistantMessage,
  origin: string,
  withReasoning: boolean,
): ChatCompletionMessageParam {
  const own = providerFieldsOf(message, origin);
  const fields = {
    // A server that demands reasoning demands the key on every message, also on those that another model wrote.
    ...(withReasoning && { reasoning_content: own.reasoning_content ?? "" }),
    ...(own.extra_content !== undefined && { extra_content: own.extra_content }),
    ...(own.reasoning_details !== undefined && { reasoning_details: own.reasoning_details }),
  };
  if (typeof message.content === "string") return { role: "assistant", content: message.content, ...fields };
  const signed = Array.isArray(own.tool_calls) ? own.tool_calls : [];
  const tool_calls = message.content.map((call) => ({
    id: call.id,
    type: "function" as const,
    function: { name: call.name, arguments: call.arguments.trim() ? call.arguments : "{}" },
    extra_content: getAt(
      signed.find((entry) => getAt(entry, ["id"]) === call.id),
      ["extra_content"],
    ),
  }));
  return { role: "assistant", content: message.thought, tool_calls, ...fields };
}

/** The history itself records the demand, so that it outlasts a process that keeps nothing but a state file. */
function wantsReasoning(messages: LlmMessage[], { config, habits, origin }: RequestSettings): boolean {
  const wasDemanded = messages.some(
    (message) => "teamwright" in message && providerFieldsOf(message, origin).reasoning_demanded,
  );
  return habits.has("return_reasoning") || (wasDemanded && config.return_reasoning === "auto");
}

function toWire(message: LlmMessage, origin: string, withReasoning: boolean): ChatCompletionMessageParam[] {
  switch (message.type) {
    case "SystemMessage":
      return [{ role: "system", content: message.content }];
    case "UserMessage": {
      const content = typeof message.content === "string" ? message.content : message.content.map(toWirePart);
      return [{ role: "user", ...(message.source && { name: withUnderscores(message.source) }), content }];
    }
    case "AssistantMessage":
      return [toWireAssistant(message, origin, withReasoning)];
    default:
      return message.content.map(({ call_id, content }) => ({ role: "tool", tool_call_id: call_id, content }));
  }
}

/** Messages whose form is the same for every server. Requests that share them are quick to build, redact and compare. */
const converted = new WeakMap<LlmMessage, ChatCompletionMessageParam[]>();

function convert(message: LlmMessage, origin: string, withReasoning: boolean): ChatCompletionMessageParam[] {
  const parts = toWire(message, origin, withReasoning).map((part) => Object.freeze(part));
  if (message.type !== "AssistantMessage" || !(withReasoning || message.teamwright)) converted.set(message, parts);
  return parts;
}

export function toWireMessages(messages: LlmMessage[], wire: RequestSettings): ChatCompletionMessageParam[] {
  const withReasoning = wantsReasoning(messages, wire);
  const all: ChatCompletionMessageParam[] = [];
  arrange(messages, wire).forEach((message) => {
    const known = withReasoning && message.type === "AssistantMessage" ? undefined : converted.get(message);
    all.push(...(known ?? convert(message, wire.origin, withReasoning)));
  });
  return all;
}
