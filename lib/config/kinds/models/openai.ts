import { z } from "zod";
import { isObject, type JsonObject, omit, textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { Component } from "../../component";
import { defineKind, type Endpoint } from "../../kind";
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

const PROVIDER = "autogen_ext.models.openai.OpenAIChatCompletionClient";

export interface Vendor {
  name: string;
  address: string;
  key: string;
}

export const OPENAI: Vendor = { name: "OpenAI", address: "https://api.openai.com/v1", key: "OPENAI_API_KEY" };

const VENDORS_BY_PREFIX: Record<string, Vendor> = {
  "gemini-": {
    name: "Gemini",
    address: "https://generativelanguage.googleapis.com/v1beta/openai",
    key: "GEMINI_API_KEY",
  },
  "claude-": { name: "Anthropic", address: "https://api.anthropic.com/v1", key: "ANTHROPIC_API_KEY" },
  "Llama-": { name: "Llama API", address: "https://api.llama.com/compat/v1", key: "LLAMA_API_KEY" },
};

/** Who serves a model of this name when the config gives no address. */
export function vendorOf(model: string): Vendor {
  return Object.entries(VENDORS_BY_PREFIX).find(([prefix]) => model.startsWith(prefix))?.[1] ?? OPENAI;
}

/** A gateway may take OpenAI's key for any model, but one vendor is never sent another's key. */
export function openAiEndpoint(config: { model: string; base_url?: string; api_key?: string }): Endpoint {
  const vendor = vendorOf(config.model);
  const address = chosenAddress(config.base_url, vendor.address);
  const keys = address && vendor !== OPENAI ? [vendor.key, OPENAI.key] : vendor.key;
  return { address, defaultKey: config.api_key ? undefined : keys };
}

/** The fields that go into the request as they are. */
export const openAiRequestShape = {
  temperature: z.number().optional().meta(sampling("Temperature", "Higher is more varied.")),
  top_p: z.number().optional().meta(sampling("Top p")),
  max_tokens: z.int().optional().meta(sampling("Longest reply", "In tokens. Some local servers take -1 for no limit.")),
  max_completion_tokens: z
    .int()
    .optional()
    .meta(
      sampling("Longest reply with reasoning", "In tokens, as max_completion_tokens. It replaces “Longest reply”."),
    ),
  reasoning_effort: effortSchema("none, minimal, low, medium, high, xhigh or max"),
  seed: z.int().optional().meta(sampling("Seed")),
  frequency_penalty: z.number().optional().meta(sampling("Frequency penalty")),
  presence_penalty: z.number().optional().meta(sampling("Presence penalty")),
  stop: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .meta(sampling("Stop sequences")),
  logit_bias: jsonObjectSchema.optional().meta(sampling("Logit bias")),
  user: z.string().optional().meta(advanced("End-user id")),
};

/** What OpenAI and Azure OpenAI have in common. */
export const chatCompletionsShape = {
  ...openAiRequestShape,
  parallel_tool_calls: z.boolean().optional().meta(advanced("Parallel tool calls")),
  response_format: jsonObjectSchema.optional().meta(advanced("Response format")),
  stream_options: jsonObjectSchema.optional().meta(advanced("Stream options")),
  ...timeoutAndRetriesShape,
  ...passThroughShape,
  add_name_prefixes: z.boolean().default(false).meta(advanced("Put the speaker's name in the text")),
  include_name_in_message: z.boolean().default(true).meta(advanced("Send the speaker's name as a field")),
  ...abilitiesShape,
  ...habitShape,
};

export type ChatCompletionsConfig = z.output<z.ZodObject<typeof chatCompletionsShape>> & { model: string };

export function upgradeChatCompletions(client: Component, note: (text: string) => void): Component {
  const result = upgradeModelInfo(client, note);
  if ((result.config.n ?? null) === null) return result;
  note("The model setting n was removed: an agent uses one reply, and AutoGen refuses the setting.");
  return { ...result, config: omit(result.config, "n") };
}

/** Python demands the `json_schema` key in a response format of any type. */
export function fillChatCompletions(client: Component): JsonObject {
  const format = isObject(client.config.response_format) && { "response_format.json_schema": null };
  return { ...modelInfoForExport(client), ...format };
}

/** The efforts that AutoGen 0.7.5 loads. */
const PYTHON_EFFORTS: unknown[] = ["minimal", "low", "medium", "high", null, undefined];

export function effortRefusedByPython({ reasoning_effort }: JsonObject): string[] {
  return PYTHON_EFFORTS.includes(reasoning_effort) ? [] : ["reasoning_effort"];
}

export function noteOnChatCompletions(config: JsonObject): string | undefined {
  const chosen = config.use_responses === "always" ? ["use_responses"] : [];
  return ignoredByPython(config, [...chosen, "max_completion_tokens", "extra_body", "extra_headers"]);
}

export const openAiModel = defineKind({
  provider: PROVIDER,
  aliases: ["OpenAIChatCompletionClient", "openai_chat_completion_client"],
  type: "model",
  label: "OpenAI or compatible",
  help: "OpenAI, Gemini, or any server that speaks OpenAI's protocol: Ollama, LM Studio, llama.cpp, vLLM, OpenRouter.",
  icon: "cpu",
  schema: z.object({
    model: modelNameSchema,
    base_url: httpUrlSchema.optional().meta({
      title: "Base URL",
      description: "Empty means the vendor of a gemini-, claude- or Llama- model, else OPENAI_BASE_URL, else OpenAI.",
      placeholder: OPENAI.address,
    }),
    api_key: keySchema("Empty means OPENAI_API_KEY, or the vendor's own, such as GEMINI_API_KEY."),
    ...chatCompletionsShape,
    organization: z.string().optional().meta(advanced("Organization")),
  }),
  starter: { model: DEFAULT_MODELS.openai },
  summary: (config) => textOf(config.model),
  check: (config, report) => checkBaseUrl(config.base_url, "openai", report),
  endpoint: openAiEndpoint,
  upgrade: upgradeChatCompletions,
  refusedByPython: effortRefusedByPython,
  exportNote: noteOnChatCompletions,
  fillForExport: (config) => fillChatCompletions({ provider: PROVIDER, config }),
});
