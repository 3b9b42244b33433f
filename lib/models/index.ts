import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import {
  anthropicModel,
  azureModel,
  cachedModel,
  ollamaModel,
  openAiModel,
  replayModel,
} from "@/lib/config/kinds/models";
import { findKind, isKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter, ModelAdapter, ModelEnvironment } from "./adapter";

/** Each SDK is loaded when a team first needs it. */
export const modelAdapters = new Map<string, () => Promise<CreateModelAdapter>>([
  [openAiModel.provider, async () => (await import("./openai/adapter")).createOpenAiAdapter],
  [azureModel.provider, async () => (await import("./openai/azure")).createAzureAdapter],
  [anthropicModel.provider, async () => (await import("./anthropic/adapter")).createAnthropicAdapter],
  [ollamaModel.provider, async () => (await import("./ollama/adapter")).createOllamaAdapter],
  [replayModel.provider, async () => (await import("./replay")).createReplayAdapter],
]);

export async function createModelAdapter(client: Component, environment: ModelEnvironment): Promise<ModelAdapter> {
  if (isKind(client, cachedModel)) {
    const inner = configOf(cachedModel, client).client;
    return (await import("./cache")).withCache(inner, await createModelAdapter(inner, environment));
  }
  const load = modelAdapters.get(findKind(client.provider)?.provider ?? client.provider);
  if (!load) throw new TeamwrightError("invalid_team", `${client.provider} cannot run here; replace it.`);
  return (await load())(client, environment);
}
