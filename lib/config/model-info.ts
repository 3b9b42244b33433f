import { z } from "zod";
import { type Component, classNameOf, isComponent, textOf } from "./component";
import { getAt, isObject, type JsonObject, omit } from "./json";
import { anthropicCatalogue, type KnownModel, type ModelInfo, ollamaCatalogue, openAiCatalogue } from "./known-models";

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

/** Lines of models whose every member that is newer than the tables sees images. */
const SEES_IMAGES = /^(gemini-|claude-|gpt-[5-9])/;
/** What AutoGen's scripted client pretends to have. */
const SCRIPTED_WINDOW = 10_000;

const CAPABILITY_KEYS = ["vision", "function_calling", "json_output"] as const;
const INFO_KEYS = [...CAPABILITY_KEYS, "family", "structured_output"] as const;

function knownModel({ provider, config }: Component): KnownModel | undefined {
  const model = textOf(config.model) ?? "";
  const name = classNameOf(provider);
  if (name.startsWith("Anthropic")) return anthropicCatalogue(model);
  return name.startsWith("Ollama") ? ollamaCatalogue(model) : openAiCatalogue(model);
}

/** The client that answers: the one inside a cache, or else this one. */
export function innermostClient(client: Component): Component {
  const inner = client.config.client;
  return classNameOf(client.provider) === "ChatCompletionCache" && isComponent(inner) ? innermostClient(inner) : client;
}

/** What the config says of its model, else what its name tells, else what is assumed. */
export function modelInfoOf(outer: Component): ModelInfo {
  const client = innermostClient(outer);
  const { model, model_info, model_capabilities } = client.config;
  const written = modelInfoSchema.safeParse([model_info, model_capabilities].find(isObject)).data;
  const base = knownModel(client)?.info ?? { ...ASSUMED, vision: SEES_IMAGES.test(textOf(model) ?? "") };
  if (!written) return base;
  return {
    vision: written.vision ?? base.vision,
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
  return [getAt(config, ["options", "num_ctx"]), config.context_window].map(Number).find((tokens) => tokens > 0);
}

/** How many tokens the model takes in, where its name or its config tells. */
export function contextWindowOf(outer: Component): number | undefined {
  const client = innermostClient(outer);
  const chosen = chosenContextWindow(client);
  if (chosen) return chosen;
  if (classNameOf(client.provider) === "ReplayChatCompletionClient") return SCRIPTED_WINDOW;
  return knownModel(client)?.contextWindow;
}

/** Python wants a whole `model_info` for every name outside its client's table. */
export function modelInfoForExport(client: Component, { readsCapabilities = true } = {}): JsonObject {
  const info = modelInfoOf(client);
  if (isObject(client.config.model_info)) {
    return Object.fromEntries(INFO_KEYS.map((key) => [`model_info.${key}`, info[key]]));
  }
  const isDescribed = client.config.model_capabilities ? readsCapabilities : knownModel(client) !== undefined;
  return isDescribed ? {} : { model_info: info };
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
