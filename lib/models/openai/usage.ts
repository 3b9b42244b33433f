import { getAt, type Json } from "@/lib/base/json";
import type { Counts } from "../reply/reply";

/** Chat Completions counts `prompt` and `completion` tokens, and Responses counts the same as `input` and `output`. */
export function readUsage(usage: Json | undefined, [input, output]: [string, string]): Counts {
  const count = (...path: string[]): number => Number(getAt(usage, path)) || 0;
  const [prompt_tokens, written] = [count(`${input}_tokens`), count(`${output}_tokens`)];
  // Gemini and xAI count thinking in the total alone.
  const hidden = prompt_tokens > 0 ? Math.max(0, count("total_tokens") - prompt_tokens - written) : 0;
  return {
    usage: { prompt_tokens, completion_tokens: written + hidden },
    tokenDetails: {
      // The second is DeepSeek's name.
      cache_read_tokens: count(`${input}_tokens_details`, "cached_tokens") || count("prompt_cache_hit_tokens"),
      cache_write_tokens: count(`${input}_tokens_details`, "cache_write_tokens"),
      reasoning_tokens: count(`${output}_tokens_details`, "reasoning_tokens") || hidden,
    },
  };
}
