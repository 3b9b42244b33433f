import type {
  ChatCompletionCreateParamsNonStreaming,
  ChatCompletionMessageParam,
} from "openai/resources/chat/completions";
import type { ConfigOf } from "@/lib/config/kind";
import { type openAiModel, openAiRequestShape } from "@/lib/config/kinds/models";
import type { LlmMessage } from "@/lib/config/messages";
import type { ModelRequest } from "@/lib/engine/effects";

type Config = ConfigOf<typeof openAiModel>;

function toWireMessages(message: LlmMessage, config: Config): ChatCompletionMessageParam[] {
  switch (message.type) {
    case "SystemMessage":
      return [{ role: "system", content: message.content }];
    case "UserMessage": {
      const prefix = config.add_name_prefixes ? `${message.source} said:\n` : "";
      const name = config.include_name_in_message ? { name: message.source.replace(/[^\w-]/g, "_").slice(0, 64) } : {};
      if (typeof message.content === "string") return [{ role: "user", ...name, content: prefix + message.content }];
      const content = message.content.map((part, index) =>
        typeof part === "string"
          ? { type: "text" as const, text: index === 0 ? prefix + part : part }
          : {
              type: "image_url" as const,
              image_url: { url: `data:image/png;base64,${part.data}`, detail: "auto" as const },
            },
      );
      return [{ role: "user", ...name, content }];
    }
    case "AssistantMessage": {
      if (typeof message.content === "string") return [{ role: "assistant", content: message.content }];
      const calls = message.content.map(({ id, ...call }) => ({ id, type: "function" as const, function: call }));
      return [{ role: "assistant", content: message.thought, tool_calls: calls }];
    }
    case "FunctionExecutionResultMessage":
      return message.content.map((result) => ({ role: "tool", tool_call_id: result.call_id, content: result.content }));
  }
}

export function toWireRequest(
  { messages, tools }: ModelRequest,
  config: Config,
): ChatCompletionCreateParamsNonStreaming {
  const { parallel_tool_calls, stream_options: _, ...rest } = config;
  const fields = Object.fromEntries(Object.entries(rest).filter(([name]) => name in openAiRequestShape));
  return {
    ...fields,
    model: config.model,
    messages: messages.flatMap((message) => toWireMessages(message, config)),
    ...(tools.length > 0 && {
      tools: tools.map((tool) => ({ type: "function", function: { ...tool, strict: tool.strict ?? false } })),
      tool_choice: "auto",
      parallel_tool_calls,
    }),
  };
}
