import type { ChatCompletionCreateParams } from "openai/resources/chat/completions";
import { isObject, type JsonObject, omit } from "@/lib/config/json";
import { openAiRequestShape } from "@/lib/config/kinds/models/openai";
import type { ModelRequest, ResponseFormat } from "@/lib/engine/effects";
import { withFormatInText } from "../conversation";
import { onceEach } from "../once-each";
import { acceptedSettings } from "../sampling";
import { toWireMessages, type Wire } from "./messages";

/** Python's config has a `json_schema` key even for the types that must not send one. */
function configuredFormat({ config }: Wire): JsonObject | undefined {
  const format = config.response_format;
  return format && !format.json_schema ? omit(format, "json_schema") : format;
}

function fromWireFormat({ type, json_schema }: JsonObject = {}): ResponseFormat | undefined {
  if (isObject(json_schema) && isObject(json_schema.schema)) {
    return { type: "json_schema", name: String(json_schema.name), schema: json_schema.schema };
  }
  return type === "json_object" ? { type } : undefined;
}

function toWireFormat(format: ResponseFormat): JsonObject {
  if (format.type === "json_object") return format;
  return { type: format.type, json_schema: { name: format.name, schema: format.schema, strict: true } };
}

function messagesAndFormat({ messages, responseFormat }: ModelRequest, wire: Wire) {
  if (wire.habits.has("format_in_text")) {
    const format = responseFormat ?? fromWireFormat(configuredFormat(wire));
    return { messages: toWireMessages(format ? withFormatInText(messages, format) : messages, wire) };
  }
  const response_format = responseFormat ? toWireFormat(responseFormat) : configuredFormat(wire);
  return { messages: toWireMessages(messages, wire), response_format };
}

/** The fields that go into a request. They are few of the config's, so they are picked out once. */
const settingsIn = onceEach(
  (config: Wire["config"]): Partial<Wire["config"]> =>
    Object.fromEntries(Object.entries(config).filter(([name]) => name in openAiRequestShape)),
);

/** With no habits, this is the request that AutoGen sends. A key whose value is undefined is not sent. */
export function toWireRequest(request: ModelRequest, wire: Wire): ChatCompletionCreateParams {
  const { config, habits } = wire;
  const { tools, stream } = request;
  const { max_tokens, ...settings } = acceptedSettings(settingsIn(config), habits);
  return {
    model: config.model,
    ...messagesAndFormat(request, wire),
    ...settings,
    [habits.has("use_max_completion_tokens") ? "max_completion_tokens" : "max_tokens"]: max_tokens,
    ...(tools.length > 0 && {
      tools: tools.map((tool) => ({ type: "function", function: { ...tool, strict: tool.strict ?? false } })),
      tool_choice: "auto",
      parallel_tool_calls: config.parallel_tool_calls,
    }),
    stream,
    ...(stream &&
      !habits.has("omit_stream_options") && { stream_options: { include_usage: true, ...config.stream_options } }),
  } as ChatCompletionCreateParams;
}

const messageJson = onceEach((message: object): string => JSON.stringify(message));

/** As `JSON.stringify`, but a history that is sent again at every turn is written out once. `stream` is always set. */
export function requestJson(body: ChatCompletionCreateParams): string {
  const { model, messages, ...rest } = body;
  const history = messages.map(messageJson).join();
  return `{"model":${JSON.stringify(model)},"messages":[${history}],${JSON.stringify(rest).slice(1)}`;
}
