import type Anthropic from "@anthropic-ai/sdk";
import { type Json, type JsonObject, parseJson } from "@/lib/config/json";
import type { CreateResult } from "@/lib/config/messages";
import { Fault } from "../fault";
import { argumentsText, type Reply } from "../reply";

const FINISH_REASONS: Partial<Record<Anthropic.StopReason, CreateResult["finish_reason"]>> = {
  end_turn: "stop",
  stop_sequence: "stop",
  max_tokens: "length",
  model_context_window_exceeded: "length",
  refusal: "content_filter",
};

/** A block as it is stored. A call is only marked, since the message holds it already. */
function toStored(block: Anthropic.ContentBlock): JsonObject[] {
  switch (block.type) {
    case "thinking":
      return [{ type: block.type, thinking: block.thinking, signature: block.signature }];
    case "redacted_thinking":
      return [{ type: block.type, data: block.data }];
    case "text":
      return block.text.trim() ? [{ type: block.type, text: block.text }] : [];
    case "tool_use":
      return [{ type: block.type, id: block.id }];
    default:
      return [];
  }
}

export function readMessage(message: Anthropic.Message): Reply {
  if (!Array.isArray(message.content)) throw new Fault("foreign", JSON.stringify(message));
  const { content, stop_reason, usage } = message;
  const calls = content
    .filter((block) => block.type === "tool_use")
    .map(({ id, name, input }) => ({
      id,
      name,
      arguments: typeof input === "string" ? input : argumentsText((input ?? {}) as Json),
    }));
  const isSigned = calls.length > 0 && content.some(({ type }) => type === "thinking" || type === "redacted_thinking");
  return {
    text: content.map((block) => (block.type === "text" ? block.text : "")).join(""),
    reasoning: content.map((block) => (block.type === "thinking" ? block.thinking : "")).join(""),
    calls,
    finishReason: (stop_reason && FINISH_REASONS[stop_reason]) ?? "unknown",
    usage: { prompt_tokens: usage?.input_tokens ?? 0, completion_tokens: usage?.output_tokens ?? 0 },
    providerFields: isSigned ? { blocks: content.flatMap(toStored) } : undefined,
  };
}

function extend(block: Anthropic.ContentBlock | undefined, delta: Anthropic.RawContentBlockDelta): void {
  if (block?.type === "text" && delta.type === "text_delta") block.text += delta.text;
  if (block?.type === "thinking" && delta.type === "thinking_delta") block.thinking += delta.thinking;
  if (block?.type === "thinking" && delta.type === "signature_delta") block.signature = delta.signature;
  if (block?.type === "tool_use" && delta.type === "input_json_delta" && delta.partial_json) {
    block.input = (typeof block.input === "string" ? block.input : "") + delta.partial_json;
  }
}

/**
 * `onEvent` gets the text that each event adds, which may be none. The SDK's own assembler is not used because it
 * repairs arguments that were cut short, and a tool would then run with half of them.
 */
export async function readStream(
  events: AsyncIterable<Anthropic.RawMessageStreamEvent>,
  onEvent: (text: string) => void,
): Promise<Reply> {
  let message: Anthropic.Message | undefined;
  for await (const event of events) {
    onEvent(event.type === "content_block_delta" && event.delta.type === "text_delta" ? event.delta.text : "");
    if (event.type === "message_start") message = { ...event.message, content: [] };
    if (!message) continue;
    if (event.type === "content_block_start") message.content[event.index] = event.content_block;
    if (event.type === "content_block_delta") extend(message.content[event.index], event.delta);
    if (event.type === "content_block_stop") {
      const block = message.content[event.index];
      if (block?.type === "tool_use" && typeof block.input === "string")
        block.input = parseJson(block.input) ?? block.input;
    }
    if (event.type === "message_delta") {
      const { input_tokens, output_tokens } = event.usage;
      message.stop_reason = event.delta.stop_reason;
      message.usage = { ...message.usage, input_tokens: input_tokens ?? message.usage.input_tokens, output_tokens };
    }
  }
  if (!message?.stop_reason) throw new Fault("cut", "its stream ended before the reply did");
  return readMessage(message);
}
