import type { Kind } from "../../kind";
import { anthropicModel } from "./anthropic";
import { azureModel, azureTokenProvider } from "./azure";
import { cachedModel, cacheStores } from "./cache";
import { ollamaModel } from "./ollama";
import { openAiModel } from "./openai";
import { replayModel } from "./replay";

export { httpUrlSchema } from "./fields";
export { anthropicModel, azureModel, cachedModel, ollamaModel, openAiModel, replayModel };

export const kinds: Kind[] = [
  openAiModel,
  anthropicModel,
  ollamaModel,
  azureModel,
  replayModel,
  cachedModel,
  ...cacheStores,
  azureTokenProvider,
];
