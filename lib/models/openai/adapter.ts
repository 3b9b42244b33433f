import { TeamwrightError } from "@/lib/base/errors";
import { OPENAI, openAiEndpoint, openAiModel, vendorOf } from "@/lib/config/kinds/models/openai";
import { configOf } from "@/lib/config/resolve";
import type { Credentials } from "@/lib/security/credentials";
import type { CreateModelAdapter } from "../adapter";
import { bearer, type HeaderFields, headersIn } from "../headers";
import { remoteAdapter } from "../remote";
import { openAiProtocol } from "./protocol";

/** The user's OpenAI account, from the variables that OpenAI's own clients read. */
function accountHeaders(credentials: Credentials): HeaderFields {
  return {
    "OpenAI-Organization": credentials.setting("OPENAI_ORG_ID") ?? null,
    "OpenAI-Project": credentials.setting("OPENAI_PROJECT_ID") ?? null,
    ...headersIn("OPENAI_CUSTOM_HEADERS", credentials),
  };
}

export const createOpenAiAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(openAiModel, client);
  const vendor = vendorOf(config.model);
  const written = config.base_url || (vendor === OPENAI && credentials.setting("OPENAI_BASE_URL")) || vendor.address;
  const address = written.replace(/\/+$/, "");
  const { address: chosen, defaultKey = vendor.key } = openAiEndpoint({ ...config, api_key: undefined });
  const key = credentials.key(config.api_key, { name: defaultKey, address: chosen });
  if (key.value === undefined && address === vendor.address) {
    throw new TeamwrightError(
      "model_key",
      `${config.model} needs a key for ${vendor.name}; set ${vendor.key}, or give the model a key or a base URL.`,
    );
  }
  const isOwnOpenAi = vendor === OPENAI && !chosen;
  const whenNotFound = "check the model's name and that the base URL ends in /v1";
  const headers = {
    ...(isOwnOpenAi && accountHeaders(credentials)),
    ...(config.organization && { "OpenAI-Organization": config.organization }),
    authorization: bearer(key.value),
  };
  const route = { baseURL: address };
  const protocol = openAiProtocol({
    client,
    config,
    credentials,
    target: { model: config.model, address, key, whenNotFound },
    chat: route,
    responses: route,
    authorize: () => headers,
  });
  return remoteAdapter(protocol, environment);
};
