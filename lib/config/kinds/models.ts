import { z } from "zod";
import { textOf } from "../component";
import { jsonObjectSchema } from "../fields";
import { defineKind, type Kind } from "../kind";
import { createResultSchema } from "../messages";
import { modelInfoForExport, modelInfoSchema, upgradeModelInfo } from "../model-info";

export const httpUrlSchema = z
  .string()
  .refine((text) => text === "" || (/^https?:\/\//i.test(text) && URL.canParse(text)), {
    error: "must be a full address, such as http://localhost:11434/v1",
  });

export const OPENAI_URL = "https://api.openai.com/v1";

/** OpenAI's own address is no choice of the file's, even when the file spells it out. */
export function chosenAddress(baseUrl: string | undefined): string | undefined {
  return baseUrl?.replace(/\/$/, "") === OPENAI_URL ? undefined : baseUrl;
}

const sampling = (title: string, description?: string): z.GlobalMeta => ({ title, description, group: "Sampling" });
const advanced = (title: string, description?: string): z.GlobalMeta => ({ title, description, group: "Advanced" });

/** The fields that go into the request as they are. */
export const openAiRequestShape = {
  temperature: z.number().optional().meta(sampling("Temperature", "Higher is more varied.")),
  top_p: z.number().optional().meta(sampling("Top p")),
  max_tokens: z.int().min(1).optional().meta(sampling("Longest reply", "In tokens.")),
  reasoning_effort: z.enum(["minimal", "low", "medium", "high"]).optional().meta(sampling("Reasoning effort")),
  seed: z.int().optional().meta(sampling("Seed")),
  frequency_penalty: z.number().optional().meta(sampling("Frequency penalty")),
  presence_penalty: z.number().optional().meta(sampling("Presence penalty")),
  stop: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .meta(sampling("Stop sequences")),
  logit_bias: jsonObjectSchema.optional().meta(sampling("Logit bias")),
  parallel_tool_calls: z.boolean().optional().meta(advanced("Parallel tool calls")),
  response_format: jsonObjectSchema.optional().meta(advanced("Response format")),
  stream_options: jsonObjectSchema.optional().meta(advanced("Stream options")),
  n: z.int().min(1).optional().meta({ widget: "hidden" }),
  user: z.string().optional().meta(advanced("End-user id")),
};

export const openAiModel = defineKind({
  provider: "autogen_ext.models.openai.OpenAIChatCompletionClient",
  aliases: ["OpenAIChatCompletionClient", "openai_chat_completion_client"],
  type: "model",
  label: "OpenAI or compatible",
  help: "OpenAI, or any server that speaks its protocol: Ollama, LM Studio, llama.cpp, vLLM, OpenRouter.",
  icon: "cpu",
  schema: z.object({
    model: z.string().min(1).meta({ title: "Model name" }),
    base_url: httpUrlSchema.optional().meta({
      title: "Base URL",
      description: "Empty means OPENAI_BASE_URL, else OpenAI.",
      placeholder: OPENAI_URL,
    }),
    api_key: z
      .string()
      .optional()
      .meta({ title: "API key", description: "Empty means OPENAI_API_KEY.", widget: "secret" }),
    ...openAiRequestShape,
    timeout: z.number().positive().optional().meta(advanced("Timeout", "In seconds.")),
    max_retries: z.int().min(0).optional().meta(advanced("Retries")),
    organization: z.string().optional().meta(advanced("Organization")),
    default_headers: z.record(z.string(), z.string()).optional().meta(advanced("Headers")),
    add_name_prefixes: z.boolean().default(false).meta(advanced("Put the speaker's name in the text")),
    include_name_in_message: z.boolean().default(true).meta(advanced("Send the speaker's name as a field")),
    model_info: modelInfoSchema.optional().meta(advanced("Abilities", "AutoGen's model_info. Export fills it in.")),
    model_capabilities: modelInfoSchema.optional().meta({ widget: "hidden" }),
  }),
  starter: { model: "gpt-4.1-mini" },
  summary: (config) => textOf(config.model),
  endpoint: (config) => ({
    address: chosenAddress(config.base_url),
    defaultKey: config.api_key ? undefined : "OPENAI_API_KEY",
  }),
  upgrade: upgradeModelInfo,
  fillForExport: (config) => modelInfoForExport({ provider: "OpenAIChatCompletionClient", config }),
});

export const replayModel = defineKind({
  provider: "autogen_ext.models.replay.ReplayChatCompletionClient",
  type: "model",
  exportedType: "replay_chat_completion_client",
  label: "Scripted replies",
  help: "Plays back replies that you write, in order. It needs no key.",
  icon: "scroll-text",
  schema: z.object({
    chat_completions: z.array(z.union([z.string(), createResultSchema])).meta({
      title: "Replies",
      description: "A JSON list of texts, or of AutoGen CreateResult objects for tool calls.",
    }),
    model_info: modelInfoSchema.optional().meta(advanced("Abilities", "AutoGen's model_info.")),
  }),
  starter: {
    chat_completions: ["This reply is scripted."],
    model_info: {
      vision: false,
      function_calling: true,
      json_output: false,
      family: "unknown",
      structured_output: false,
    },
  },
  summary: () => "Scripted",
});

export const kinds: Kind[] = [openAiModel, replayModel];
