import { TeamwrightError } from "@/lib/base/errors";
import { openAiModel } from "@/lib/config/kinds/models/openai";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { remoteAdapter } from "../remote";
import { resolveOpenAiEndpoint } from "../transport/endpoint";
import { openAiProtocol } from "./protocol";

export const createOpenAiAdapter: CreateModelAdapter = (client, environment) => {
  const config = configOf(openAiModel, client);
  const { address, key, missingKey, headers } = resolveOpenAiEndpoint(client, environment.credentials);
  if (missingKey) throw new TeamwrightError("model_key", missingKey);
  const whenNotFound = "check the model's name and that the base URL ends in /v1";
  const target = { model: config.model, address, key, whenNotFound };
  const route = { baseURL: address };
  return remoteAdapter(openAiProtocol({ client, config, target, chat: route, responses: route, headers }), environment);
};
