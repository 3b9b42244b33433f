// The chat models that each of AutoGen 0.7.5's clients takes without `model_info`, with what it assumes of them.

export type ModelInfo = {
  vision: boolean;
  function_calling: boolean;
  json_output: boolean;
  family: string;
  structured_output: boolean;
  multiple_system_messages: boolean;
};

export interface KnownModel {
  info: ModelInfo;
  /** In tokens. */
  contextWindow: number | undefined;
}

/** Looks a model's name up in one client's table. */
export type ModelLookup = (model: string) => KnownModel | undefined;

type Row = [name: RegExp, family: string, contextWindow: number | undefined, differences?: Partial<ModelInfo>];

const NO_VISION = { vision: false };
const NO_TOOLS = { function_calling: false };
const NO_JSON = { json_output: false };
const NO_SCHEMA = { structured_output: false };
const ONE_SYSTEM = { multiple_system_messages: false };
const FULL = {
  vision: true,
  function_calling: true,
  json_output: true,
  structured_output: true,
  multiple_system_messages: true,
};

/** The first row that matches counts. A row says how the model departs from `usual`. */
function modelLookup(usual: Partial<ModelInfo>, rows: Row[]): ModelLookup {
  return (model) => {
    const [, family, contextWindow, differences] = rows.find(([name]) => name.test(model)) ?? [];
    return family ? { info: { ...FULL, family, ...usual, ...differences }, contextWindow } : undefined;
  };
}

const OLDER_GPT = { ...NO_VISION, ...NO_SCHEMA };
const CLAUDE = { ...NO_JSON, ...NO_SCHEMA };

export const findOpenAiModel = modelLookup({}, [
  [/^gpt-5(-mini|-nano)?(-2025-08-07)?$/, "gpt-5", 400_000],
  [/^gpt-4\.1(-mini|-nano)?(-2025-04-14)?$/, "gpt-41", 1_047_576],
  [/^gpt-4\.5-preview(-2025-02-27)?$/, "gpt-45", 128_000],
  [/^gpt-4o(-2024-11-20|-2024-08-06|-mini|-mini-2024-07-18)?$/, "gpt-4o", 128_000],
  [/^gpt-4o-2024-05-13$/, "gpt-4o", 128_000, NO_SCHEMA],
  [/^gpt-4o(-mini)?-search-preview-2025-03-11$/, "gpt-4o", undefined, NO_VISION],
  [/^o4-mini(-2025-04-16)?$/, "o4", 200_000],
  [/^o3(-2025-04-16)?$/, "o3", 200_000],
  [/^o3-mini(-2025-01-31)?$/, "o3", 200_000, NO_VISION],
  [/^o1(-2024-12-17)?$/, "o1", 200_000, { ...NO_VISION, ...NO_JSON }],
  [/^o1-preview(-2024-09-12)?$/, "o1", 128_000, { ...NO_VISION, ...NO_JSON }],
  [/^o1-mini(-2024-09-12)?$/, "o1", 128_000, { ...OLDER_GPT, ...NO_TOOLS, ...NO_JSON }],
  [/^gpt-4-turbo(-2024-04-09)?$/, "gpt-4", 128_000, NO_SCHEMA],
  [/^gpt-4-(turbo|0125|1106)-preview$/, "gpt-4", 128_000, OLDER_GPT],
  [/^gpt-4-1106-vision-preview$/, "gpt-4", 128_000, { ...NO_TOOLS, ...NO_JSON, ...NO_SCHEMA }],
  [/^gpt-4(-0613)?$/, "gpt-4", 8192, OLDER_GPT],
  [/^gpt-4-32k(-0613)?$/, "gpt-4", 32_768, OLDER_GPT],
  [/^gpt-3\.5-turbo(-0125|-1106|-16k|-16k-0613)?$/, "gpt-35", 16_385, OLDER_GPT],
  [/^gpt-3\.5-turbo-(instruct|0613)$/, "gpt-35", 4096, OLDER_GPT],
  [/^gemini-1\.5-flash(-8b)?$/, "gemini-1.5-flash", 1_048_576, ONE_SYSTEM],
  [/^gemini-1\.5-pro$/, "gemini-1.5-pro", 2_097_152, ONE_SYSTEM],
  [/^gemini-2\.0-flash(-lite-preview-02-05)?$/, "gemini-2.0-flash", 1_048_576, ONE_SYSTEM],
  [/^gemini-2\.5-pro-preview-03-25$/, "gemini-2.5-pro", 2_097_152, ONE_SYSTEM],
  [/^gemini-2\.5-flash$/, "gemini-2.5-flash", 1_048_576, ONE_SYSTEM],
  [/^claude-3-haiku(-20240307)?$/, "claude-3-haiku", 50_000, CLAUDE],
  [/^claude-3-sonnet(-20240229)?$/, "claude-3-sonnet", 200_000, CLAUDE],
  [/^claude-3-opus(-20240229)?$/, "claude-3-opus", 200_000, CLAUDE],
  [/^claude-3-5-haiku(-20241022)?$/, "claude-3-5-haiku", 200_000, CLAUDE],
  [/^claude-3-5-sonnet(-20241022)?$/, "claude-3-5-sonnet", 200_000, CLAUDE],
  [/^claude-3-7-sonnet(-20250219)?$/, "claude-3-7-sonnet", 200_000, CLAUDE],
  [/^claude-(4-sonnet|sonnet-4-20250514)$/, "claude-4-sonnet", 200_000, CLAUDE],
  [/^claude-(4-opus|opus-4-20250514)$/, "claude-4-opus", 200_000, CLAUDE],
  [/^(llama-3\.3-8b|Llama-3\.3-8B-Instruct)$/, "llama-3.3-8b", 128_000, { ...NO_VISION, ...NO_SCHEMA }],
  [/^(llama-3\.3-70b|Llama-3\.3-70B-Instruct)$/, "llama-3.3-70b", 128_000, { ...NO_VISION, ...NO_SCHEMA }],
  [/^(llama-4-scout|Llama-4-Scout-17B-16E-Instruct-FP8)$/, "llama-4-scout", 128_000],
  [/^(llama-4-maverick|Llama-4-Maverick-17B-128E-Instruct-FP8)$/, "llama-4-maverick", 128_000],
]);

/** This client goes by the start of a name, and files every model before 3.7 under one family. */
export const findAnthropicModel = modelLookup({ ...NO_SCHEMA, ...ONE_SYSTEM }, [
  [/^claude-opus-4/, "claude-4-opus", 200_000],
  [/^claude-sonnet-4/, "claude-4-sonnet", 200_000],
  [/^claude-3-7-sonnet/, "claude-3-7-sonnet", 200_000],
  [/^claude-3-(opus|sonnet|haiku|5-sonnet)/, "claude-3-5-sonnet", 200_000],
  [/^claude-(instant-1\.2|2\.0$)/, "claude-3-5-sonnet", 100_000, { ...NO_VISION, ...NO_TOOLS }],
  [/^claude-2\.1$/, "claude-3-5-sonnet", 200_000, { ...NO_VISION, ...NO_TOOLS }],
]);

/** Any tag may follow these names. */
function tagged(names: string): RegExp {
  return new RegExp(`^(${names.replaceAll(".", "\\.").replaceAll(" ", "|")})(:|$)`);
}

const WITH_VISION = { vision: true, ...NO_TOOLS };

export const findOllamaModel = modelLookup({ ...NO_VISION, ...ONE_SYSTEM }, [
  [/^qwen2\.5-coder:(0\.5|1\.5|3)b$/, "unknown", 32_768],
  [/^llava:(13|34)b$/, "unknown", 4096, WITH_VISION],
  [/^mixtral:8x22b$/, "unknown", 65_536],
  [/^(dolphin-mixtral:8x22b|wizardlm2:8x22b|zephyr:141b)$/, "unknown", 65_536, NO_TOOLS],
  [/^codellama:70b$/, "unknown", 2048, NO_TOOLS],
  [/^dolphin-llama3:8b-256k$/, "unknown", 256_000, NO_TOOLS],
  [/^orca-mini:(7|13|70)b$/, "unknown", 4096, NO_TOOLS],
  [tagged("command-r llama3.1 llama3.2 llama3.3 mistral-nemo qwen2.5 qwen2.5-coder"), "unknown", 131_072],
  [tagged("qwen3"), "unknown", 40_960],
  [tagged("mistral mixtral qwen2"), "unknown", 32_768],
  [tagged("llama3"), "unknown", 8192],
  [tagged("deepseek-r1"), "r1", 131_072, NO_TOOLS],
  [tagged("llama3.2-vision"), "unknown", 131_072, WITH_VISION],
  [tagged("qwen2.5vl"), "unknown", 128_000, WITH_VISION],
  [tagged("llava"), "unknown", 32_768, WITH_VISION],
  [tagged("llava-llama3"), "unknown", 8192, WITH_VISION],
  [tagged("deepseek-coder-v2 phi3 phi3.5"), "unknown", 131_072, NO_TOOLS],
  [tagged("dolphin-mistral dolphin-mixtral qwen wizardlm2 zephyr"), "unknown", 32_768, NO_TOOLS],
  [tagged("codellama deepseek-coder phi4 starcoder2"), "unknown", 16_384, NO_TOOLS],
  [tagged("codegemma dolphin-llama3 gemma gemma2"), "unknown", 8192, NO_TOOLS],
  [tagged("llama2 yi"), "unknown", 4096, NO_TOOLS],
  [tagged("llama2-uncensored orca-mini phi tinyllama"), "unknown", 2048, NO_TOOLS],
]);
