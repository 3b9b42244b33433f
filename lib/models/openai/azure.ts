import { TeamwrightError } from "@/lib/config/errors";
import { AZURE_API_VERSION, AZURE_SECRETS, AZURE_TOKEN, azureModel } from "@/lib/config/kinds/models/azure";
import { modelInfoOf } from "@/lib/config/model-info";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { jsonHeaders } from "../http";
import { remoteAdapter } from "../remote";
import { chatCompletions } from "./protocol";

export const createAzureAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(azureModel, client);
  const endpoint = config.azure_endpoint || credentials.setting("AZURE_OPENAI_ENDPOINT");
  if (!endpoint) {
    const message = `${config.model} has no Azure endpoint; give the model one, or set AZURE_OPENAI_ENDPOINT.`;
    throw new TeamwrightError("invalid_team", message);
  }
  const deployment = config.azure_deployment || config.model;
  const address = `${endpoint.replace(/\/+$/, "")}/openai/deployments/${encodeURIComponent(deployment)}`;
  const key = credentials.key(config.azure_ad_token || config.api_key, {
    name: AZURE_SECRETS,
    address: config.azure_endpoint,
  });
  const isToken = key.name ? key.name === AZURE_TOKEN : Boolean(config.azure_ad_token);
  const whenNotFound = `check the endpoint, the API version and that the resource has a deployment named ${deployment}`;
  const protocol = chatCompletions({
    config,
    info: modelInfoOf(client),
    target: { model: config.model, address, key, whenNotFound },
    query: { "api-version": config.api_version || credentials.setting("OPENAI_API_VERSION") || AZURE_API_VERSION },
    headers: jsonHeaders(
      isToken ? { Authorization: key.value && `Bearer ${key.value}` } : { "api-key": key.value },
      credentials.expandAll(config.default_headers),
    ),
  });
  return remoteAdapter(protocol, environment);
};
