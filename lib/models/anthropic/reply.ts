import type Anthropic from "@anthropic-ai/sdk";
import type { JsonObject } from "@/lib/base/json";
import type { ExactJson } from "@/lib/base/json/exact";
import type { CreateResult } from "@/lib/protocol/messages";
import type { ReplyListener } from "../protocol";
import { argumentsText, type Counts, exactJsonIn, type Reply } from "../reply/reply";
import { type Answer, readEvents } from "../transport/bodies";
import type { Exchange } from "../transport/exchange";
import { Fault } from "../transport/fault";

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

/** Anthropic counts cached tokens apart from the rest of the prompt. */
function readUsage(usage: Partial<Anthropic.Usage> = {}): Counts {
  const [read, written] = [usage.cache_read_input_tokens ?? 0, usage.cache_creation_input_tokens ?? 0];
  const reasoning_tokens = usage.output_tokens_details?.thinking_tokens;
  return {
    usage: { prompt_tokens: (usage.input_tokens ?? 0) + read + written, completion_tokens: usage.output_tokens ?? 0 },
    tokenDetails: { cache_read_tokens: read, cache_write_tokens: written, reasoning_tokens },
  };
}

function isThinking({ type }: Anthropic.ContentBlock): boolean {
  return type === "thinking" || type === "redacted_thinking";
}

function readMessage({ content, stop_reason, stop_details, usage }: Anthropic.Message): Reply {
  if (stop_reason === "schema_enforcement_failed") {
    throw Fault.reported({ type: stop_reason, message: "its reply did not fit the schema, and was discarded" });
  }
  const calls = content
    .filter((block) => block.type === "tool_use")
    .map(({ id, name, input }) => ({
      id,
      name,
      arguments: typeof input === "string" ? input : argumentsText((input ?? {}) as ExactJson),
    }));
  // A text is stored in the message alone. A block that was cut short has no signature.
  const kept = (calls.length ? content : content.filter(isThinking)).filter(
    (block) => block.type !== "thinking" || block.signature,
  );
  return {
    text: content.map((block) => (block.type === "text" ? block.text : "")).join(""),
    reasoning: content.flatMap((block) => (block.type === "thinking" && block.thinking) || []).join("\n\n"),
    // A call that the provider's filter interrupted is not run.
    calls: stop_reason === "refusal" ? [] : calls,
    finishReason: (stop_reason && FINISH_REASONS[stop_reason]) ?? "unknown",
    explanation: stop_details?.type === "refusal" ? (stop_details.explanation ?? undefined) : undefined,
    ...readUsage(usage ?? undefined),
    providerFields: kept.some(isThinking) && stop_reason !== "refusal" ? { blocks: kept.flatMap(toStored) } : undefined,
  };
}

export function readWhole(text: string, listener: ReplyListener): Reply {
  const message = exactJsonIn(text) as unknown as Anthropic.Message | undefined;
  if (!Array.isArray(message?.content)) throw new Fault("foreign", text);
  listener.onCounts(readUsage(message.usage ?? undefined));
  return readMessage(message);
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
 * The SDK's own assembler is not used because it repairs arguments that were cut short, and a tool would then run with
 * half of them.
 */
export async function readStream(answer: Answer, exchange: Exchange, listener: ReplyListener): Promise<Reply> {
  let message: Anthropic.Message | undefined;
  const blocks = new Map<number, Anthropic.ContentBlock>();
  for await (const { event: name = "", data } of readEvents(answer, exchange.limits.size)) {
    if (name === "error") throw Fault.reported(data);
    if (!/^(message|content_block)_/.test(name)) continue;
    const event: Anthropic.RawMessageStreamEvent = JSON.parse(data);
    exchange.progress(event.type === "content_block_delta" ? { ...event.delta, type: null } : event);
    if (event.type === "message_stop") break;
    if (event.type === "content_block_start" && isThinking(event.content_block)) listener.onReasoning();
    if (event.type === "content_block_delta" && event.delta.type === "text_delta") listener.onText(event.delta.text);
    if (event.type === "message_start") {
      message = event.message;
      blocks.clear();
    }
    if (!message) continue;
    if (event.type === "content_block_start") blocks.set(event.index, event.content_block);
    if (event.type === "content_block_delta") extend(blocks.get(event.index), event.delta);
    if (event.type === "content_block_stop") {
      const block = blocks.get(event.index);
      if (block?.type === "tool_use" && typeof block.input === "string")
        block.input = exactJsonIn(block.input) ?? block.input;
    }
    if (event.type === "message_delta") {
      const counts = Object.entries(event.usage ?? {}).filter(([, count]) => count !== null);
      message = { ...message, ...event.delta, usage: { ...message.usage, ...Object.fromEntries(counts) } };
    }
    if (event.type.startsWith("message_")) listener.onCounts(readUsage(message.usage ?? undefined));
  }
  if (!message?.stop_reason) throw new Fault("cut", "its stream ended before the reply did");
  return readMessage({ ...message, content: [...blocks.values()] });
}
