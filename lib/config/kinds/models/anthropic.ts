import { z } from "zod";
import { textOf } from "../../component";
import { defineKind } from "../../kind";
import { modelInfoForExport, upgradeModelInfo } from "../../model-info";
import { abilitiesShape } from "./abilities";
import { DEFAULT_MODELS } from "./default-models";
import {
  advanced,
  chosenAddress,
  habitShape,
  headersSchema,
  httpUrlSchema,
  keySchema,
  modelNameSchema,
  patienceShape,
  sampling,
} from "./fields";

const PROVIDER = "autogen_ext.models.anthropic.AnthropicChatCompletionClient";

export const ANTHROPIC_ADDRESS = "https://api.anthropic.com";
export const ANTHROPIC_KEY = "ANTHROPIC_API_KEY";

const { alternate_turns, omit_sampling, top_p_alone, format_in_text } = habitShape;

export const anthropicModel = defineKind({
  provider: PROVIDER,
  type: "model",
  label: "Anthropic",
  help: "Claude, through Anthropic's own API.",
  icon: "sparkles",
  schema: z.object({
    model: modelNameSchema,
    api_key: keySchema(`Empty means ${ANTHROPIC_KEY}.`),
    max_tokens: z.int().min(1).default(4096).meta(sampling("Longest reply", "In tokens, thinking included.")),
    temperature: z.number().default(1).meta(sampling("Temperature", "Higher is more varied.")),
    top_p: z.number().optional().meta(sampling("Top p")),
    top_k: z.int().optional().meta(sampling("Top k")),
    stop_sequences: z.array(z.string()).optional().meta(sampling("Stop sequences")),
    thinking: z
      .object({ type: z.enum(["enabled", "disabled"]), budget_tokens: z.int().nullish() })
      .optional()
      .meta(sampling("Thinking", 'Such as {"type": "enabled", "budget_tokens": 2048}.')),
    base_url: httpUrlSchema.optional().meta({
      ...advanced("Base URL", "Empty means ANTHROPIC_BASE_URL, else Anthropic."),
      placeholder: ANTHROPIC_ADDRESS,
    }),
    metadata: z.record(z.string(), z.string()).optional().meta(advanced("Metadata")),
    ...patienceShape,
    default_headers: headersSchema,
    ...abilitiesShape,
    alternate_turns,
    omit_sampling,
    top_p_alone,
    format_in_text,
  }),
  starter: { model: DEFAULT_MODELS.anthropic },
  summary: (config) => textOf(config.model),
  check({ thinking, max_tokens, temperature }, report) {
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
  upgrade: upgradeModelInfo,
  // Python's client accepts model_capabilities and then disregards it.
  fillForExport: (config) => modelInfoForExport({ provider: PROVIDER, config }, { readsCapabilities: false }),
});
