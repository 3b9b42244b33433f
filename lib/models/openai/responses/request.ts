import type { ResponseCreateParams } from "openai/resources/responses/responses";
import { isObject, type JsonObject } from "@/lib/base/json";
import type { ModelRequest } from "@/lib/engine/effects";
import type { FunctionCall, LlmMessage } from "@/lib/protocol/messages";
import { providerFieldsOf } from "../../reply/reply";
import {
  withAlternatingTurns,
  withLeadingSystemMessage,
  withNameInText,
  withOneSystemMessage,
  withSystemAsUser,
} from "../../request/conversation";
import { objectsIn } from "../assembler";
import { dataUrlOf, messagesAndFormat, type RequestSettings } from "../wire";

type AssistantMessage = Extract<LlmMessage, { type: "AssistantMessage" }>;

/** The settings of Chat Completions that this API has no parameter for. */
export const NOT_IN_RESPONSES = ["stop", "seed", "frequency_penalty", "presence_penalty", "logit_bias"] as const;

function toCallItem({ id, name, arguments: written }: FunctionCall): JsonObject {
  return { type: "function_call", call_id: id, name, arguments: written.trim() ? written : "{}" };
}

/** An item that has its id is an output item, which the API wants in full. */
function toMessageItem(text: string, { id, phase }: JsonObject = {}): JsonObject {
  if (!id) return { type: "message", role: "assistant", content: text, phase };
  const content = [{ type: "output_text", text, annotations: [] }];
  return { type: "message", id, role: "assistant", status: "completed", content, phase };
}

/** Encrypted reasoning has to come back in its place, so such a reply is rebuilt from its stored items. */
function toAssistantItems(message: AssistantMessage, origin: string): JsonObject[] {
  const { content, thought } = message;
  const [said, calls] = typeof content === "string" ? [content, []] : [thought ?? "", content];
  const stored = objectsIn(providerFieldsOf(message, origin).output);
  if (!stored.length) return [...(said ? [toMessageItem(said)] : []), ...calls.map(toCallItem)];
  // A call that was written as text has no item of its own.
  const unmarked = calls.filter(({ id }) => !stored.some(({ call_id }) => call_id === id));
  const rebuilt = stored.flatMap((item) => {
    if (item.type === "message") return [toMessageItem(typeof item.text === "string" ? item.text : said, item)];
    if (item.type !== "function_call") return [item];
    return calls.filter(({ id }) => id === item.call_id).map((call) => ({ ...toCallItem(call), id: item.id }));
  });
  return [...rebuilt, ...unmarked.map(toCallItem)];
}

function toItems(message: LlmMessage, origin: string): JsonObject[] {
  switch (message.type) {
    case "SystemMessage":
      return [{ type: "message", role: "system", content: message.content }];
    case "UserMessage": {
      if (typeof message.content === "string") return [{ type: "message", role: "user", content: message.content }];
      const content = message.content.map((part) =>
        typeof part === "string"
          ? { type: "input_text", text: part }
          : { type: "input_image", image_url: dataUrlOf(part), detail: "auto" },
      );
      return [{ type: "message", role: "user", content }];
    }
    case "AssistantMessage":
      return toAssistantItems(message, origin);
    case "FunctionExecutionResultMessage":
      return message.content.map(({ call_id, content }) => ({
        type: "function_call_output",
        call_id,
        output: content,
      }));
  }
}

/** A message has no field for its speaker, so the name of anyone but the user goes into the text. */
function arrange(original: LlmMessage[], { config, info, habits }: RequestSettings): LlmMessage[] {
  const isNamed = (source: string): boolean =>
    config.add_name_prefixes || (config.include_name_in_message && source !== "user");
  let messages = (info.multiple_system_messages ? original : withOneSystemMessage(original)).map((message) =>
    message.type === "UserMessage" && isNamed(message.source) ? withNameInText(message) : message,
  );
  if (habits.has("system_as_user")) messages = withSystemAsUser(withLeadingSystemMessage(messages));
  return habits.has("alternate_turns") ? withAlternatingTurns(messages) : messages;
}

export function toResponsesRequest(request: ModelRequest, wire: RequestSettings): ResponseCreateParams {
  const { config, origin } = wire;
  const { model, temperature, top_p, user, reasoning_effort: effort, parallel_tool_calls } = config;
  const { tools, stream } = request;
  const { messages, format } = messagesAndFormat(request, wire);
  const limit = config.max_completion_tokens ?? config.max_tokens ?? 0;
  return {
    model,
    input: arrange(messages, wire).flatMap((message) => toItems(message, origin)),
    // The provider keeps nothing, so the reasoning travels with the history.
    store: false,
    include: ["reasoning.encrypted_content"],
    temperature,
    top_p,
    user,
    max_output_tokens: limit > 0 ? limit : undefined,
    reasoning: effort ? { effort } : undefined,
    text: format && { format: { type: format.type, ...(isObject(format.json_schema) && format.json_schema) } },
    ...(tools.length > 0 && {
      // Here a tool is strict unless it says otherwise.
      tools: tools.map(({ strict = false, ...tool }) => ({ type: "function", ...tool, strict })),
      tool_choice: "auto",
      parallel_tool_calls,
    }),
    stream,
  } as unknown as ResponseCreateParams;
}
