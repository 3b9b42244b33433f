import type Anthropic from "@anthropic-ai/sdk";
import { transformJSONSchema } from "@anthropic-ai/sdk/lib/transform-json-schema";
import { isObject, type JsonObject, omit } from "@/lib/base/json";
import type { ConfigOf } from "@/lib/config/kind";
import type { anthropicModel } from "@/lib/config/kinds/models";
import { withUnderscores } from "@/lib/config/kinds/names";
import type { ResponseFormat } from "@/lib/engine/effects";
import type { FunctionCall, Image, LlmMessage, ToolSchema } from "@/lib/protocol/messages";
import type { FittedRequest } from "../fit";
import type { Habits } from "../habits/habits";
import { argumentsObject, providerFieldsOf } from "../reply/reply";
import { systemTextOf, withAlternatingTurns, withFormatInText, withTrimmedEnding } from "../request/conversation";
import { hasDictionary } from "../request/dictionary";
import { mediaTypeOf } from "../request/image";
import { samplingOf, thinkingOf } from "./settings";

interface RequestSettings {
  config: ConfigOf<typeof anthropicModel>;
  habits: Habits;
  /** The id of this provider. */
  origin: string;
}

type AssistantMessage = Extract<LlmMessage, { type: "AssistantMessage" }>;
type Block = Anthropic.ContentBlockParam;

/** The API refuses text that is empty or blank. */
function nonBlank(text: string): string {
  return text.trim() ? text : "(empty)";
}

function toBlock(part: string | Image): Block {
  if (typeof part === "string") return { type: "text", text: nonBlank(part) };
  return { type: "image", source: { type: "base64", media_type: mediaTypeOf(part), data: part.data } };
}

function storedBlocks(message: LlmMessage, origin: string): JsonObject[] {
  const { blocks } = providerFieldsOf(message, origin);
  return Array.isArray(blocks) ? blocks.filter(isObject) : [];
}

/** Signed thinking has to come back unchanged and in its place, so such a reply is rebuilt from its stored blocks. */
function callBlocks(message: AssistantMessage, calls: FunctionCall[], origin: string): Block[] {
  const toUse = (call: FunctionCall): Block => ({
    type: "tool_use",
    id: withUnderscores(call.id),
    name: call.name,
    input: argumentsObject(call),
  });
  const blocks = storedBlocks(message, origin);
  if (!blocks.length) return [...(message.thought?.trim() ? [toBlock(message.thought)] : []), ...calls.map(toUse)];
  // A call that was written as text has no block of its own.
  const unmarked = calls.filter((call) => !blocks.some(({ id }) => id === call.id));
  const rebuilt = blocks.flatMap((block) =>
    block.type === "tool_use" ? calls.filter(({ id }) => id === block.id).map(toUse) : (block as unknown as Block),
  );
  return [...rebuilt, ...unmarked.map(toUse)];
}

function toWireMessage(message: LlmMessage, origin: string): Anthropic.MessageParam[] {
  switch (message.type) {
    case "SystemMessage":
      return [];
    case "UserMessage": {
      const { content } = message;
      return [{ role: "user", content: typeof content === "string" ? nonBlank(content) : content.map(toBlock) }];
    }
    case "AssistantMessage": {
      const { content } = message;
      if (typeof content !== "string") return [{ role: "assistant", content: callBlocks(message, content, origin) }];
      if (!content.trim()) return [];
      const thinking = storedBlocks(message, origin) as unknown as Block[];
      return [{ role: "assistant", content: thinking.length ? [...thinking, toBlock(content)] : content }];
    }
    case "FunctionExecutionResultMessage": {
      const results = message.content.map(
        ({ call_id, content, is_error }): Block => ({
          type: "tool_result",
          tool_use_id: withUnderscores(call_id),
          // The API refuses an error that has no text.
          ...(is_error ? { content: nonBlank(content), is_error } : { content }),
        }),
      );
      return [{ role: "user", content: results }];
    }
  }
}

/** As in AutoGen, the schema's own title and description are left out, and so is that it takes no further arguments. */
function toWireTool({ name, description, parameters }: ToolSchema): Anthropic.Tool {
  const schema = omit(parameters, "title", "description", "$schema", "additionalProperties");
  const additionalProperties = parameters.additionalProperties || undefined;
  return { name, description, input_schema: { ...schema, type: "object", additionalProperties } };
}

/** A history that has tool calls needs their tools declared, even when none may be called now. */
function toolFields({ tools, lastTools, messages }: FittedRequest): Partial<Anthropic.MessageCreateParams> {
  if (tools.length) return { tools: tools.map(toWireTool), tool_choice: { type: "auto" } };
  const calls = messages.flatMap((message) =>
    message.type === "AssistantMessage" && Array.isArray(message.content) ? message.content : [],
  );
  if (!calls.length) return {};
  const called = [...new Set(calls.map(({ name }) => name))].map((name) => ({ name, description: "", parameters: {} }));
  return { tools: (lastTools.length ? lastTools : called).map(toWireTool), tool_choice: { type: "none" } };
}

/** The schema within the API's limits, or undefined if it cannot be put so. The SDK would turn a dictionary into `{}`. */
export function enforceableSchema(format: ResponseFormat | undefined): JsonObject | undefined {
  try {
    return format?.type === "json_schema" && !hasDictionary(format.schema)
      ? transformJSONSchema(format.schema)
      : undefined;
  } catch {
    return undefined;
  }
}

export function toWireRequest(request: FittedRequest, wire: RequestSettings): Anthropic.MessageCreateParams {
  const { config, habits, origin } = wire;
  const format = request.responseFormat;
  const schema = habits.has("format_in_text") ? undefined : enforceableSchema(format);
  const effort = config.effort || undefined;
  let messages = withTrimmedEnding(request.messages);
  if (format?.type === "json_schema" && !schema) messages = withFormatInText(messages, format);
  const hasOnlyInstructions = messages.every(({ type }) => type === "SystemMessage");
  if (habits.has("alternate_turns") || hasOnlyInstructions) messages = withAlternatingTurns(messages);
  const hasEarlierThinking = messages.some((message) => storedBlocks(message, origin).length > 0);
  return {
    model: config.model,
    system: systemTextOf(messages) || undefined,
    messages: messages.flatMap((message) => toWireMessage(message, origin)),
    ...samplingOf(config, habits),
    thinking: thinkingOf(config, habits, hasEarlierThinking),
    ...toolFields(request),
    ...((schema || effort) && { output_config: { effort, format: schema && { type: "json_schema", schema } } }),
    ...(config.prompt_caching && { cache_control: { type: "ephemeral" } }),
    ...(request.stream && { stream: true }),
  } as Anthropic.MessageCreateParams;
}
