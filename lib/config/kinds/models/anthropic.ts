import { z } from "zod";
import { isObject, textOf } from "@/lib/base/json";
import { defineKind } from "../../kind";
import { abilitiesShape } from "./abilities";
import { DEFAULT_MODELS } from "./default-models";
import {
  advanced,
  checkBaseUrl,
  chosenAddress,
  effortSchema,
  habitShape,
  httpUrlSchema,
  ignoredByPython,
  keySchema,
  modelNameSchema,
  passThroughShape,
  sampling,
  timeoutAndRetriesShape,
} from "./fields";
import { modelInfoForExport, upgradeModelInfo } from "./model-info";

const PROVIDER = "autogen_ext.models.anthropic.AnthropicChatCompletionClient";

export const ANTHROPIC_ADDRESS = "https://api.anthropic.com";
export const ANTHROPIC_KEY = "ANTHROPIC_API_KEY";

const { alternate_turns, omit_sampling, top_p_alone, format_in_text, omit_refused } = habitShape;

/** Claude 5 and whatever follows it. A name that is not Claude's is taken for an older model, as in AutoGen. */
export function thinksByDefault(model: string): boolean {
  return /claude-/i.test(model) && !/claude-(instant|v?[234](?!\d)|(opus|sonnet|haiku)-[34](?!\d))/i.test(model);
}

const AUTOGEN_LIMIT = 4096;

interface Limits {
  model: string;
  max_tokens?: number | undefined;
  thinking?: { type: string; budget_tokens?: number | null | undefined } | undefined;
}

/** Thinking shares the limit with the answer, so AutoGen's default would leave no room. */
export function longestReplyOf({ model, max_tokens, thinking }: Limits): number {
  const thinks = thinking ? thinking.type !== "disabled" : thinksByDefault(model);
  return max_tokens ?? (thinks ? Math.max(32_000, (thinking?.budget_tokens ?? 0) + AUTOGEN_LIMIT) : AUTOGEN_LIMIT);
}

export const anthropicModel = defineKind({
  provider: PROVIDER,
  type: "model",
  label: "Anthropic",
  help: "Claude, through Anthropic's own API.",
  icon: "sparkles",
  schema: z.object({
    model: modelNameSchema,
    api_key: keySchema(`Empty means ${ANTHROPIC_KEY}.`),
    max_tokens: z
      .int()
      .min(1)
      .optional()
      .meta(
        sampling(
          "Longest reply",
          "In tokens, thinking included. Empty means 32,000 for a model that thinks, else 4,096.",
        ),
      ),
    effort: effortSchema("low, medium, high, xhigh or max"),
    temperature: z.number().default(1).meta(sampling("Temperature", "Higher is more varied.")),
    top_p: z.number().optional().meta(sampling("Top p")),
    top_k: z.int().optional().meta(sampling("Top k")),
    stop_sequences: z.array(z.string()).optional().meta(sampling("Stop sequences")),
    thinking: z
      .looseObject({
        type: z.string().min(1).meta({
          title: "Type",
          description: "adaptive, disabled, or for older models enabled, with a budget.",
          placeholder: "adaptive",
        }),
        budget_tokens: z.int().nullish(),
      })
      .optional()
      .meta(sampling("Thinking", "Empty means adaptive for Claude 5 and later, and none for older models.")),
    base_url: httpUrlSchema.optional().meta({
      ...advanced("Base URL", "Empty means ANTHROPIC_BASE_URL, else Anthropic."),
      placeholder: ANTHROPIC_ADDRESS,
    }),
    metadata: z.record(z.string(), z.string()).optional().meta(advanced("Metadata")),
    ...timeoutAndRetriesShape,
    prompt_caching: z
      .boolean()
      .default(true)
      .meta(
        advanced("Prompt caching", "Anthropic keeps the prompt for five minutes, and charges less to read it again."),
      ),
    ...passThroughShape,
    ...abilitiesShape,
    alternate_turns,
    omit_sampling,
    top_p_alone,
    format_in_text,
    omit_refused,
  }),
  starter: { model: DEFAULT_MODELS.anthropic },
  summary: (config) => textOf(config.model),
  check(config, report) {
    checkBaseUrl(config.base_url, "anthropic", report);
    const { thinking, temperature } = config;
    const max_tokens = longestReplyOf(config);
    if (!thinking && thinksByDefault(config.model) && max_tokens === AUTOGEN_LIMIT) {
      const message = `This model thinks, and AutoGen's limit of ${AUTOGEN_LIMIT} tokens may leave no room for its answer; clear it, or raise it.`;
      report.warning(["max_tokens"], message);
    }
    if (thinking?.type !== "enabled") return;
    const budget = thinking.budget_tokens ?? 0;
    if (budget < 1024 || budget >= max_tokens) {
      const message = `Anthropic wants budget_tokens of at least 1024 and below the longest reply (${max_tokens}); change one of them.`;
      report.warning(["thinking"], message);
    }
    if (temperature !== 1)
      report.warning(["temperature"], "Anthropic wants a temperature of 1 with thinking; clear it.");
  },
  endpoint: (config) => ({
    address: chosenAddress(config.base_url, ANTHROPIC_ADDRESS),
    defaultKey: config.api_key ? undefined : ANTHROPIC_KEY,
  }),
  resolve: (config) => ({ max_tokens: longestReplyOf(config) }),
  upgrade: upgradeModelInfo,
  refusedByPython: ({ thinking }) =>
    isObject(thinking) && thinking.type !== "enabled" && thinking.type !== "disabled" ? ["thinking"] : [],
  exportNote: (config) => ignoredByPython(config, ["effort", "extra_body", "extra_headers"]),
  // Python's client accepts model_capabilities and then disregards it.
  fillForExport: (config) => modelInfoForExport({ provider: PROVIDER, config }, { readsCapabilities: false }),
});
