import { TeamwrightError } from "@/lib/base/errors";
import {
  AZURE_API_VERSION,
  AZURE_SECRETS,
  AZURE_TOKEN,
  azureAddresses,
  azureModel,
} from "@/lib/config/kinds/models/azure";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { bearer, type HeaderFields } from "../headers";
import { remoteAdapter } from "../remote";
import { azureToken } from "./azure-token";
import { openAiProtocol } from "./protocol";

const SIGN_IN_REFUSED =
  "refused your Entra ID sign-in; give that identity the role “Cognitive Services OpenAI User” on the resource, and check its tenant.";

export const createAzureAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(azureModel, client);
  const endpoint = config.azure_endpoint || credentials.setting("AZURE_OPENAI_ENDPOINT");
  if (!endpoint) {
    const message = `${config.model} has no Azure endpoint; give the model one, or set AZURE_OPENAI_ENDPOINT.`;
    throw new TeamwrightError("invalid_team", message);
  }
  const deployment = config.azure_deployment || config.model;
  const { resource, v1, isV1 } = azureAddresses(endpoint);
  const address = isV1 ? v1 : `${resource}/openai/deployments/${encodeURIComponent(deployment)}`;
  const key = config.azure_ad_token_provider
    ? { value: undefined, refusal: SIGN_IN_REFUSED }
    : credentials.key(config.azure_ad_token || config.api_key, { name: AZURE_SECRETS, address: config.azure_endpoint });
  const isToken = key.name ? key.name === AZURE_TOKEN : Boolean(config.azure_ad_token);
  const version = config.api_version || credentials.setting("OPENAI_API_VERSION") || AZURE_API_VERSION;
  const whenNotFound = `check the endpoint${isV1 ? "" : ", the API version"} and that the resource has a deployment named ${deployment}`;
  // Every resource serves Responses at the v1 address, whatever API version the model names.
  const responses = { baseURL: v1, model: deployment };

  async function authorize(signal: AbortSignal): Promise<HeaderFields> {
    const token = (await azureToken(client, credentials, signal)) ?? (isToken ? key.value : undefined);
    return token ? { authorization: bearer(token) } : { "api-key": key.value ?? null };
  }

  const target = { model: config.model, address, key, whenNotFound };
  const chat = isV1 ? responses : { baseURL: address, defaultQuery: { "api-version": version } };
  return remoteAdapter(
    openAiProtocol({ client, config, credentials, target, chat, responses, authorize }),
    environment,
  );
};
