import { AZURE_API_VERSION, azureAddresses, azureModel } from "@/lib/config/kinds/models/azure";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { remoteAdapter } from "../remote";
import { resolveAzureEndpoint } from "../transport/endpoint";
import { openAiProtocol } from "./protocol";

export const createAzureAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(azureModel, client);
  const { address: endpoint, key, headers } = resolveAzureEndpoint(client, credentials);
  const deployment = config.azure_deployment || config.model;
  const { resource, v1, isV1 } = azureAddresses(endpoint);
  const address = isV1 ? v1 : `${resource}/openai/deployments/${encodeURIComponent(deployment)}`;
  const version = config.api_version || credentials.setting("OPENAI_API_VERSION") || AZURE_API_VERSION;
  const whenNotFound = `check the endpoint${isV1 ? "" : ", the API version"} and that the resource has a deployment named ${deployment}`;
  // Every resource serves Responses at the v1 address, whatever API version the model names.
  const responses = { baseURL: v1, model: deployment };

  const target = { model: config.model, address, key, whenNotFound };
  const chat = isV1 ? responses : { baseURL: address, defaultQuery: { "api-version": version } };
  return remoteAdapter(openAiProtocol({ client, config, target, chat, responses, headers }), environment);
};
