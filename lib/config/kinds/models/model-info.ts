import { z } from "zod";
import { getAt, isObject, type JsonObject, omit, textOf } from "@/lib/base/json";
import { readWholeNumber } from "@/lib/base/whole-number";
import { type Component, classNameOf, extensionOf, isComponent, withExtension } from "../../component";
import { findAnthropicModel, findOllamaModel, findOpenAiModel, type KnownModel, type ModelInfo } from "./known-models";

export type { ModelInfo };

export const modelInfoSchema = z.looseObject({
  vision: z.boolean().optional(),
  function_calling: z.boolean().optional(),
  json_output: z.boolean().optional(),
  family: z.string().optional(),
  structured_output: z.boolean().optional(),
  multiple_system_messages: z.boolean().nullish(),
});

/** What a model that we know nothing about is taken to do. One system message is what every server accepts. */
const ASSUMED: ModelInfo = {
  vision: false,
  function_calling: true,
  json_output: true,
  family: "unknown",
  structured_output: true,
  multiple_system_messages: false,
};

/** Lines of models whose every member that is newer than the tables sees images. Stored runs replay by this rule. */
const SEES_IMAGES = /^(gemini-|claude-|gpt-[5-9])/;
/** More names of models that see images. A run pins what they say, so this list may grow. */
const ALSO_SEES_IMAGES =
  /[/.](gemini-|claude-|gpt-([5-9]|4o|4\.1))|grok-[4-9]|llama-?4|gemma-?(4|3(?!n|[:-](1b|270m)))|llava|pixtral|vision|[\d-]vl\b/i;
/** For a model that neither its config, AutoGen's table nor the price list gives a window. */
export const ASSUMED_WINDOW = 128_000;
/** What AutoGen's scripted client pretends to have. */
const SCRIPTED_WINDOW = 10_000;

/** What a run found when it was accepted. It is on the envelope of a model in the pinned team only. */
export type PinnedWindow = { tokens: number; source: "config" | "list" | "assumed" };

const CAPABILITY_KEYS = ["vision", "function_calling", "json_output"] as const;
const INFO_KEYS = [...CAPABILITY_KEYS, "family", "structured_output"] as const;

function knownModel({ provider, config }: Component): KnownModel | undefined {
  const model = textOf(config.model) ?? "";
  const name = classNameOf(provider);
  if (name.startsWith("Anthropic")) return findAnthropicModel(model);
  return name.startsWith("Ollama") ? findOllamaModel(model) : findOpenAiModel(model);
}

/** The client that answers: the one inside a cache, or else this one. */
export function innermostClient(client: Component): Component {
  const inner = client.config.client;
  return classNameOf(client.provider) === "ChatCompletionCache" && isComponent(inner) ? innermostClient(inner) : client;
}

function writtenInfo({ config }: Component): z.output<typeof modelInfoSchema> | undefined {
  const written = [config.model_info, config.model_capabilities].find(isObject);
  return written && modelInfoSchema.safeParse(written).data;
}

/** Whether the model sees images, if its config says. */
function chosenVision(client: Component): boolean | undefined {
  const { sees_images } = client.config;
  return sees_images ? sees_images === "yes" : writtenInfo(client)?.vision;
}

/** Whether a run that starts now sends this model images. */
export function seesImages(outer: Component): boolean {
  const client = innermostClient(outer);
  const isListed = ALSO_SEES_IMAGES.test(textOf(client.config.model) ?? "");
  return chosenVision(client) ?? knownModel(client)?.info.vision ?? (isListed || modelInfoOf(client).vision);
}

/** What the config says of its model, else what its name tells, else what is assumed. */
export function modelInfoOf(outer: Component): ModelInfo {
  const client = innermostClient(outer);
  const written = writtenInfo(client);
  const hasVision = extensionOf(client).pinned_vision === true || SEES_IMAGES.test(textOf(client.config.model) ?? "");
  const base = knownModel(client)?.info ?? { ...ASSUMED, vision: hasVision };
  const vision = chosenVision(client) ?? base.vision;
  if (!written) return { ...base, vision };
  return {
    vision,
    function_calling: written.function_calling ?? base.function_calling,
    json_output: written.json_output ?? base.json_output,
    family: written.family ?? base.family,
    structured_output: written.structured_output ?? base.structured_output,
    multiple_system_messages: written.multiple_system_messages ?? false,
  };
}

/** The window that the user set, in tokens, and nothing that was looked up. */
export function chosenContextWindow(outer: Component): number | undefined {
  const { config } = innermostClient(outer);
  return [getAt(config, ["options", "num_ctx"]), config.context_window]
    .map(readWholeNumber)
    .find((tokens) => tokens > 0);
}

export function pinnedWindowOf(outer: Component): PinnedWindow | undefined {
  return extensionOf(outer).pinned_window as PinnedWindow | undefined;
}

export function withoutPins(part: Component): Component {
  const { pinned_window, pinned_vision } = extensionOf(part);
  if (pinned_window === undefined && pinned_vision === undefined) return part;
  return withExtension(part, { pinned_window: undefined, pinned_vision: undefined });
}

/** What the user is told when a run goes by a window that is only assumed. */
export function windowAssumption(outer: Component): string | undefined {
  const pinned = pinnedWindowOf(outer);
  if (pinned?.source !== "assumed") return undefined;
  const [model, tokens] = [innermostClient(outer).config.model, pinned.tokens.toLocaleString("en-US")];
  return `The context window of ${model} is not known, so it is taken to be ${tokens} tokens; set it in the model's form (context_window), or refresh the price list.`;
}

/** How many tokens the model takes in, where its config, its run or AutoGen's table tells. */
export function contextWindowOf(outer: Component): number | undefined {
  const client = innermostClient(outer);
  const told = chosenContextWindow(client) ?? pinnedWindowOf(outer)?.tokens;
  if (told) return told;
  if (classNameOf(client.provider) === "ReplayChatCompletionClient") return SCRIPTED_WINDOW;
  return knownModel(client)?.contextWindow;
}

/** Python's Ollama client takes the window among its options. */
function ollamaWindowForExport({ provider, config }: Component): JsonObject {
  const num_ctx = Number(config.context_window);
  if (!num_ctx || !classNameOf(provider).startsWith("Ollama")) return {};
  return isObject(config.options) ? { "options.num_ctx": num_ctx } : { options: { num_ctx } };
}

/** Python wants a whole `model_info` for every name outside its client's table, and knows none of our own fields. */
export function modelInfoForExport(client: Component, { readsCapabilities = true } = {}): JsonObject {
  const info = { ...modelInfoOf(client), vision: seesImages(client) };
  const window = ollamaWindowForExport(client);
  if (isObject(client.config.model_info)) {
    return { ...window, ...Object.fromEntries(INFO_KEYS.map((key) => [`model_info.${key}`, info[key]])) };
  }
  const isInTable = knownModel(client)?.info.vision === info.vision;
  const isDescribed = client.config.model_capabilities ? readsCapabilities : isInTable;
  return isDescribed ? window : { ...window, model_info: info };
}

/** Python refuses a `model_info` or a `model_capabilities` that lacks a key, and the two together. */
export function upgradeModelInfo(client: Component, note: (text: string) => void): Component {
  const { model, model_info, model_capabilities: older } = client.config;
  if (!isObject(model_info) && (!isObject(older) || CAPABILITY_KEYS.every((key) => key in older))) return client;
  const name = textOf(model) ?? "the scripted model";
  const written = { ...(isObject(older) && older), ...(isObject(model_info) && model_info) };
  const config = { ...(isObject(older) ? omit(client.config, "model_capabilities") : client.config) };
  if (isObject(older)) note(`The model_capabilities of ${name} were merged into its model_info.`);
  const missing = INFO_KEYS.filter((key) => (written[key] ?? null) === null);
  if (missing.length) note(`The model_info of ${name} lacked ${missing.join(", ")}; that was filled in.`);
  const info = modelInfoOf({ ...client, config: { model, model_info: omit(written, ...missing) } });
  config.model_info = { ...written, ...Object.fromEntries(missing.map((key) => [key, info[key]])) };
  return { ...client, config };
}
