import type { ChatCompletionCreateParams } from "openai/resources/chat/completions";
import { memoizeByObject } from "@/lib/base/memoize";
import { openAiRequestShape } from "@/lib/config/kinds/models/openai";
import type { ModelRequest } from "@/lib/engine/effects";
import { messagesAndFormat, type RequestSettings } from "../wire";
import { toWireMessages } from "./messages";

/** The fields that go into a request. They are few of the config's, so they are picked out once. */
const settingsIn = memoizeByObject(
  (config: RequestSettings["config"]): Partial<RequestSettings["config"]> =>
    Object.fromEntries(Object.entries(config).filter(([name]) => name in openAiRequestShape)),
);

function limitField({ config, habits }: RequestSettings): "max_tokens" | "max_completion_tokens" {
  if (config.max_completion_tokens !== undefined)
    return habits.has("use_max_tokens") ? "max_tokens" : "max_completion_tokens";
  return habits.has("use_max_completion_tokens") ? "max_completion_tokens" : "max_tokens";
}

/** With no habits, this is the request that AutoGen sends. A key whose value is undefined is not sent. */
export function toChatRequest(request: ModelRequest, wire: RequestSettings): ChatCompletionCreateParams {
  const { config, habits } = wire;
  const { tools, stream } = request;
  const { max_tokens, max_completion_tokens, reasoning_effort, temperature, ...settings } = settingsIn(config);
  const { messages, format } = messagesAndFormat(request, wire);
  return {
    model: config.model,
    messages: toWireMessages(messages, wire),
    response_format: format,
    temperature: habits.has("top_p_alone") && config.top_p !== undefined ? undefined : temperature,
    ...settings,
    reasoning_effort: reasoning_effort || undefined,
    [limitField(wire)]: max_completion_tokens ?? max_tokens,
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
