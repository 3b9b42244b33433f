import type { JsonObject } from "@/lib/base/json";
import type { ExactObject } from "@/lib/base/json/exact";
import type { ConfigOf } from "@/lib/config/kind";
import type { ollamaModel } from "@/lib/config/kinds/models";
import type { ModelRequest } from "@/lib/engine/effects";
import type { Image, LlmMessage, ToolSchema } from "@/lib/protocol/messages";
import { argumentsObject, providerFieldsOf } from "../reply/reply";

interface RequestSettings {
  config: ConfigOf<typeof ollamaModel>;
  /** The context window that the user chose. */
  window: number | undefined;
  /** The id of this provider. */
  origin: string;
}

type UserTurn = { role: "user"; content?: string; images?: string[] };

/** A message has one text, so each text starts a message and takes the images that follow it. */
function toUserTurns(parts: (string | Image)[]): UserTurn[] {
  const turns: UserTurn[] = [];
  for (const part of parts) {
    const last = turns.at(-1);
    if (typeof part === "string") turns.push({ role: "user", content: part || undefined });
    else if (last) last.images = [...(last.images ?? []), part.data];
    else turns.push({ role: "user", images: [part.data] });
  }
  return turns;
}

function toWireMessages(message: LlmMessage, origin: string): ExactObject[] {
  switch (message.type) {
    case "SystemMessage":
      return [{ role: "system", content: message.content || undefined }];
    case "UserMessage":
      return toUserTurns([message.content].flat());
    case "AssistantMessage": {
      if (typeof message.content === "string") return [{ role: "assistant", content: message.content || undefined }];
      const calls = message.content.map((call) => ({
        function: { name: call.name, arguments: argumentsObject(call) },
      }));
      const { thinking } = providerFieldsOf(message, origin);
      return [{ role: "assistant", content: message.thought || undefined, thinking, tool_calls: calls }];
    }
    case "FunctionExecutionResultMessage":
      return message.content.map(({ name, content }) => ({
        role: "tool",
        tool_name: name || undefined,
        content: content || undefined,
      }));
  }
}

function toWireTool({ name, description, parameters }: ToolSchema): JsonObject {
  return { type: "function", function: { name, description, parameters } };
}

/** Ollama refuses a number that is written as text, which is how generated files often have it. */
function toWireOptions(options: JsonObject): JsonObject {
  const entries = Object.entries(options).map(([name, value]) => {
    const isNumber = name !== "stop" && typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value);
    return [name, isNumber ? Number(value) : value];
  });
  return Object.fromEntries(entries);
}

export function toWireRequest(request: ModelRequest, { config, window, origin }: RequestSettings): ExactObject {
  const { model } = config;
  const options = window ? { num_ctx: window, ...config.options } : config.options;
  const { messages, tools, stream, responseFormat: format } = request;
  return {
    model,
    stream,
    options: options && toWireOptions(options),
    format: format && (format.type === "json_schema" ? format.schema : "json"),
    messages: messages.flatMap((message) => toWireMessages(message, origin)),
    tools: tools.map(toWireTool),
  };
}
