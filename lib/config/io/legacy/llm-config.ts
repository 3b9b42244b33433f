// Models as AutoGen 0.2 describes them: an `llm_config`, whose `config_list` is also what an OAI_CONFIG_LIST file holds.

import type { JsonObject } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import type { Component } from "../../component";
import { referenceTo } from "../../secrets/credentials";
import type { Note } from "../note";
import { AZURE_MODEL, envelope, OPENAI_MODEL, objectOf, objectsIn, withoutNulls } from "./parts";

/** Vendors that had a client of their own and also speak OpenAI's protocol, with the variable that held their key. */
const COMPATIBLE = new Map([
  ["google", ["https://generativelanguage.googleapis.com/v1beta/openai/", "GEMINI_API_KEY"]],
  ["groq", ["https://api.groq.com/openai/v1", "GROQ_API_KEY"]],
  ["mistral", ["https://api.mistral.ai/v1", "MISTRAL_API_KEY"]],
  ["together", ["https://api.together.xyz/v1", "TOGETHER_API_KEY"]],
  ["cerebras", ["https://api.cerebras.ai/v1", "CEREBRAS_API_KEY"]],
  ["cohere", ["https://api.cohere.ai/compatibility/v1", "COHERE_API_KEY"]],
]);

const ENTRY_KEYS = ["api_key", "api_type", "api_base", "api_version", "base_url"];

export function isModelEntry(object: JsonObject): boolean {
  return textOf(object.model) !== undefined && ENTRY_KEYS.some((key) => Object.hasOwn(object, key));
}

function clientOf(entry: JsonObject, note: Note): [provider: string, config: JsonObject] {
  const { model, temperature, top_p, max_tokens } = entry;
  const api_key = textOf(entry.api_key);
  const base_url = textOf(entry.base_url) ?? textOf(entry.api_base);
  const common = { model, api_key, temperature, top_p, max_tokens, timeout: entry.timeout ?? entry.request_timeout };
  const type = textOf(entry.api_type)?.toLowerCase() ?? "openai";
  if (type.startsWith("azure")) {
    const azure_deployment = entry.azure_deployment ?? model;
    const azure_endpoint = base_url ?? entry.azure_endpoint;
    return [AZURE_MODEL, { ...common, azure_endpoint, azure_deployment, api_version: entry.api_version }];
  }
  if (type === "anthropic")
    return ["autogen_ext.models.anthropic.AnthropicChatCompletionClient", { ...common, base_url }];
  if (type === "ollama") {
    const options = withoutNulls({ temperature, top_p, num_predict: max_tokens });
    const host = textOf(entry.client_host) ?? base_url?.replace(/\/v1\/?$/, "");
    return ["autogen_ext.models.ollama.OllamaChatCompletionClient", { model, host, options }];
  }
  const [address, secret] = COMPATIBLE.get(type) ?? [];
  if (!/^open_?ai$/.test(type)) {
    const remedy = (base_url ?? address) ? "" : "; give it the base URL of a server that speaks it";
    note(`The ${type} model ${model} is now reached through OpenAI's protocol${remedy}.`);
  }
  return [
    OPENAI_MODEL,
    { ...common, api_key: api_key ?? (secret && referenceTo(secret)), base_url: base_url ?? address },
  ];
}

export function convertModelEntry(entry: JsonObject, note: Note): Component {
  const [provider, config] = clientOf(entry, note);
  return envelope(provider, "model", config, { description: entry.description });
}

/** An agent's model. Studio lists it in `config_list`, in `models`, or in both with the key in only one. */
export function modelOfAgent(agent: JsonObject, note: Note): Component | undefined {
  const settings = objectOf(objectOf(agent.config).llm_config);
  const [listed, linked] = [objectsIn(settings.config_list), objectsIn(agent.models)];
  const [first, ...fallbacks] = listed.length ? listed : linked.length ? linked : settings.model ? [settings] : [];
  if (!first) return undefined;
  if (fallbacks.length) {
    const names = fallbacks.map(({ model }) => model).join(", ");
    note(`An agent now has one model, so ${first.model} was kept and its fallbacks (${names}) were left out.`);
  }
  if (typeof settings.cache_seed === "number") note("cache_seed was left out, so replies are not cached.");
  if (settings.extra_body) note("extra_body was left out, because a model client has no such field.");
  if (settings.functions || settings.tools) note("Function schemas in llm_config have no code, so they were left out.");
  const twin = linked.find(({ model }) => model === first.model) ?? {};
  return convertModelEntry({ ...settings, ...withoutNulls(twin), ...withoutNulls(first) }, note);
}
