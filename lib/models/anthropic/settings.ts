// How much Claude may think and write. AutoGen's defaults date from models that thought only when they were asked to.
import type { JsonObject } from "@/lib/base/json";
import type { ConfigOf } from "@/lib/config/kind";
import { type anthropicModel, longestReplyOf, thinksByDefault } from "@/lib/config/kinds/models/anthropic";
import type { Habits } from "../habits/habits";

type Config = ConfigOf<typeof anthropicModel>;

/** Lets the API drop a thinking block that an edit has made stale, which it would otherwise refuse. */
export const BINDING_BETA = "thinking-binding-controls-2026-08-01";

export function thinkingOf(config: Config, habits: Habits, hasEarlierThinking: boolean): JsonObject | undefined {
  const written = config.thinking ?? (thinksByDefault(config.model) ? { type: "adaptive" } : undefined);
  if (!written) return undefined;
  const { budget_tokens, ...rest } = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== null));
  const type = written.type === "enabled" && habits.has("adaptive_thinking") ? "adaptive" : written.type;
  const budget = type === "enabled" ? budget_tokens : undefined;
  // Older models show their thinking unasked, and the other types take no further options.
  const hasOptions = type === "adaptive" || (type === "enabled" && thinksByDefault(config.model));
  const isBound = hasOptions && hasEarlierThinking && thinksByDefault(config.model);
  return {
    ...(hasOptions && { display: "summarized" }),
    ...(isBound && { block_binding: { prefix_mismatch_behavior: "drop_block" } }),
    ...rest,
    type,
    budget_tokens: budget,
  } as JsonObject;
}

export function samplingOf(config: Config, habits: Habits): JsonObject {
  const { model, top_p, top_k, stop_sequences, metadata } = config;
  // Current models refuse a temperature, and AutoGen writes the API's own default into every file.
  const isIdle = config.temperature === 1 && thinksByDefault(model);
  const temperature = isIdle || (habits.has("top_p_alone") && top_p !== undefined) ? undefined : config.temperature;
  return { max_tokens: longestReplyOf(config), temperature, top_p, top_k, stop_sequences, metadata };
}
