import { TeamwrightError } from "@/lib/config/errors";
import { OPENAI, openAiEndpoint, openAiModel, vendorOf } from "@/lib/config/kinds/models/openai";
import { modelInfoOf } from "@/lib/config/model-info";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { remoteAdapter } from "../remote";
import { withoutHeadersFrom } from "../sdk-headers";
import { chatCompletions } from "./protocol";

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
  const protocol = chatCompletions({
    config,
    info: modelInfoOf(client),
    target: { model: config.model, address, key, whenNotFound },
    sdkOptions: {
      // Undefined lets the SDK read the user's OpenAI account from the environment.
      organization: config.organization ?? (isOwnOpenAi ? undefined : null),
      project: isOwnOpenAi ? undefined : null,
      defaultHeaders: {
        ...(!isOwnOpenAi && withoutHeadersFrom("OPENAI_CUSTOM_HEADERS", credentials)),
        Authorization: key.value === undefined ? null : `Bearer ${key.value}`,
        ...credentials.expandAll(config.default_headers),
      },
    },
  });
  return remoteAdapter(protocol, environment);
};
