// What a server tells of one model's context window and vision. Each kind of server has its own place for them.

import { TeamwrightError } from "@/lib/base/errors";
import { getAt, type Path, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Credentials } from "@/lib/security/credentials";
import { isLocalAddress } from "./hosted-model";
import { listEntries } from "./list-models";
import { ask, entriesIn, type ModelServer, modelServerOf, nameOf } from "./model-server";

export interface Abilities {
  /** In tokens. From Ollama it is the most that the model can be given, and from any other server what it has now. */
  contextWindow?: number | undefined;
  seesImages?: boolean | undefined;
}

const WINDOW_PATHS: Path[] = [
  ["max_input_tokens"], // Anthropic
  ["context_length"], // OpenRouter
  ["max_model_len"], // vLLM
  ["inputTokenLimit"], // Gemini
  ["meta", "n_ctx"], // llama.cpp's list
  ["default_generation_settings", "n_ctx"], // llama.cpp's /props
  ["loaded_instances", 0, "config", "context_length"], // LM Studio, whose max_context_length is not what it loads
];

const VISION_PATHS: Path[] = [
  ["capabilities", "image_input", "supported"], // Anthropic
  ["capabilities", "vision"], // LM Studio
  ["modalities", "vision"], // llama.cpp's /props
];

const isTokenCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) > 0;
const includes = (list: unknown, item: string): boolean | undefined =>
  Array.isArray(list) ? list.includes(item) : undefined;

/** For each ability, the first description that gives it is used. */
function abilitiesIn(...descriptions: unknown[]): Abilities {
  const at = (paths: Path[]): unknown[] => descriptions.flatMap((one) => paths.map((path) => getAt(one, path)));
  const byModalities = at([["architecture", "input_modalities"]]).map((list) => includes(list, "image"));
  return {
    contextWindow: at(WINDOW_PATHS).find(isTokenCount),
    seesImages: [...at(VISION_PATHS), ...byModalities].find((value) => typeof value === "boolean"),
  };
}

async function describe(server: ModelServer, url: string, question?: { model: string }): Promise<unknown> {
  const { status, isKeyRefused, body } = await ask(server, url, question);
  if (isKeyRefused) throw new TeamwrightError("model_key", `${server.address} ${server.refusal}`);
  if (body !== undefined) return body;
  const message = `${server.address} did not describe that model (status ${status}); check the model's name and the address.`;
  throw new TeamwrightError("model_failed", message);
}

async function askOllama(server: ModelServer, model: string): Promise<Abilities> {
  const shown = await describe(server, `${server.address}/api/show`, { model });
  const architecture = getAt(shown, ["model_info", "general.architecture"]);
  return {
    contextWindow: [getAt(shown, ["model_info", `${architecture}.context_length`])].find(isTokenCount),
    seesImages: includes(getAt(shown, ["capabilities"]), "vision"),
  };
}

/** Its OpenAI address lists only names. */
async function askGemini(server: ModelServer, model: string): Promise<Abilities> {
  const url = `${server.address.replace(/\/openai$/, "")}/models/${encodeURIComponent(model)}`;
  return abilitiesIn(await describe({ ...server, headers: { "x-goog-api-key": server.key ?? "" } }, url));
}

async function askOpenAiCompatible(server: ModelServer, model: string): Promise<Abilities> {
  const named = (entries: unknown[] = []): unknown => entries.find((entry) => nameOf(entry) === model);
  const { entries = [] } = await listEntries(server);
  const isLlamaCpp = getAt(entries, [0, "owned_by"]) === "llamacpp";
  // With one model, llama.cpp answers to any name.
  const isOnlyModel = isLlamaCpp && entries.length === 1;
  const entry = isOnlyModel ? entries[0] : named(entries);
  const listed = abilitiesIn(entry);
  const root = server.address.replace(/\/v1$/, "");
  if (isOnlyModel && Object.values(listed).includes(undefined))
    return abilitiesIn(entry, (await ask(server, `${root}/props`)).body);
  const mayBeLmStudio = entry && !isLlamaCpp && !listed.contextWindow && isLocalAddress(root);
  if (!mayBeLmStudio) return listed;
  return abilitiesIn(entry, named(entriesIn((await ask(server, `${root}/api/v1/models`)).body)));
}

export async function askAbilities(
  client: Component,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<Abilities> {
  const model = textOf(client.config.model) ?? "";
  const server = await modelServerOf(client, credentials, signal);
  if (server.protocol === "azure") return {};
  if (server.protocol === "ollama") return askOllama(server, model);
  // Unlike the list, this takes an alias too.
  if (server.protocol === "anthropic")
    return abilitiesIn(await describe(server, `${server.address}/v1/models/${encodeURIComponent(model)}`));
  return server.address.endsWith("/v1beta/openai") ? askGemini(server, model) : askOpenAiCompatible(server, model);
}
