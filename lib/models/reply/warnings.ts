// Warnings about attempts that the server answered with a 200.

import { memoizeByObject } from "@/lib/base/memoize";
import type { LlmMessage } from "@/lib/protocol/messages";
import type { Counts, Reply } from "./reply";

const SMALLEST_CHECKED_PROMPT = 1000;
const SUSPECT_SHARE = 0.6;
/** The count is a lower bound, so it may stop early: within one text, and within the prompt. */
const MOST_READ_CHARACTERS = 1_000_000;
const MOST_COUNTED_TOKENS = 300_000;

export const TOOL_PARSER_REMEDY =
  "start llama.cpp with --jinja, or vLLM with --enable-auto-tool-choice and the --tool-call-parser that fits the model";

export function warnOfReply(model: string, reply: Reply): string | undefined {
  const { text, reasoning, calls, finishReason, explanation } = reply;
  if (finishReason === "content_filter") {
    return `The provider's content filter stopped the reply of ${model}${explanation ? `: ${explanation}` : "."}`;
  }
  const isEmpty = !calls.length && !text.trim();
  if (finishReason === "length") {
    const what = isEmpty ? "gave an empty reply" : "was cut short";
    return `${model} ${what} at its token limit; raise the model's longest reply or its context size.`;
  }
  if (!isEmpty) return undefined;
  return `${model} gave an empty reply${reasoning ? " after its reasoning" : ""}; try again, or choose another model.`;
}

function textsOf({ content }: LlmMessage): string[] {
  if (typeof content === "string") return [content];
  return content.flatMap((part) => (typeof part === "string" ? part : "content" in part ? part.content : []));
}

const PIECES = /\p{Script=Han}{1,2}|[\p{L}\p{M}\p{N}]{1,16}|[^\s\p{L}\p{M}\p{N}]+/gu;

/** Counts words and runs of marks. Every tokenizer makes about this many tokens, or more. */
const fewestTokens = memoizeByObject((message: LlmMessage): number =>
  textsOf(message).reduce((sum, text) => sum + (text.slice(0, MOST_READ_CHARACTERS).match(PIECES)?.length ?? 0), 0),
);

/** Ollama drops what does not fit its context and says nothing. A server that reports no usage cannot be checked. */
export function warnOfCutPrompt(model: string, messages: LlmMessage[], { usage }: Counts): string | undefined {
  const read = usage.prompt_tokens;
  const sent = read
    ? messages.reduce((sum, message) => (sum < MOST_COUNTED_TOKENS ? sum + fewestTokens(message) : sum), 0)
    : 0;
  if (sent < SMALLEST_CHECKED_PROMPT || read >= sent * SUSPECT_SHARE) return undefined;
  return `${model} read ${read} tokens of a prompt of about ${sent} or more, so the server has probably cut it; raise its context size (with Ollama's own kind, the model's context window or num_ctx), or trim the agent's context.`;
}
