import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { openAiModel, replayModel } from "@/lib/config/kinds/models";
import { findKind } from "@/lib/config/registry";
import type { CreateModelAdapter, ModelAdapter, ModelEnvironment } from "./adapter";

/** Each SDK is loaded when a team first needs it. */
export const modelAdapters = new Map<string, () => Promise<CreateModelAdapter>>([
  [openAiModel.provider, async () => (await import("./openai/adapter")).createOpenAiAdapter],
  [replayModel.provider, async () => (await import("./replay")).createReplayAdapter],
]);

export async function createModelAdapter(client: Component, environment: ModelEnvironment): Promise<ModelAdapter> {
  const load = modelAdapters.get(findKind(client.provider)?.provider ?? client.provider);
  if (!load) throw new TeamwrightError("invalid_team", `${client.provider} cannot run here; replace it.`);
  return (await load())(client, environment);
}
