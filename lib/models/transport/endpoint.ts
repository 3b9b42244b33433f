// The address, key and headers of a model's server, for its calls and for questions about its models alike.
// The config is read as it is written, because models are listed before one has been chosen.

import { TeamwrightError } from "@/lib/base/errors";
import { isObject, setAt, textOf } from "@/lib/base/json";
import { withoutEndSlashes } from "@/lib/base/web-address";
import type { Component } from "@/lib/config/component";
import { ANTHROPIC_ADDRESS, ANTHROPIC_KEY } from "@/lib/config/kinds/models/anthropic";
import { AZURE_SECRETS, AZURE_TOKEN, azureAddresses } from "@/lib/config/kinds/models/azure";
import { chosenAddress } from "@/lib/config/kinds/models/fields";
import { OLLAMA_KEY, ollamaAddress } from "@/lib/config/kinds/models/ollama";
import { OPENAI, openAiEndpoint, vendorOf } from "@/lib/config/kinds/models/openai";
import type { Credentials, ResolvedKey } from "@/lib/security/credentials";
import { bearer, type HeaderFields, headersIn, jsonHeaders, withoutHeadersIn } from "./headers";

export interface ModelEndpoint {
  /** Without a slash at its end. */
  address: string;
  key: ResolvedKey;
  /** Why no call can succeed, when the address is a vendor's own and there is no key. */
  missingKey?: string | undefined;
  /** Ask at each attempt, because a token expires. */
  headers(signal: AbortSignal): Promise<HeaderFields>;
}

/** The end of a request's address, which people paste along with the base URL. */
export const REQUEST_PATH = /\/((chat\/)?completions|responses|messages|models)$/;

const SIGN_IN_REFUSED =
  "refused your Entra ID sign-in; give that identity the role “Cognitive Services OpenAI User” on the resource, and check its tenant.";

/** The headers that these fields of the config give. A later field replaces an earlier one's header. */
function ownHeaders({ config }: Component, credentials: Credentials, fields = ["default_headers", "extra_headers"]) {
  const entries = fields
    .map((field) => config[field])
    .filter(isObject)
    .flatMap(Object.entries);
  return credentials.expandAll(Object.fromEntries(entries.map(([name, value]) => [name, String(value)])));
}

/** The user's OpenAI account, from the variables that OpenAI's own clients read. */
function accountHeaders(credentials: Credentials): HeaderFields {
  return {
    "OpenAI-Organization": credentials.setting("OPENAI_ORG_ID") ?? null,
    "OpenAI-Project": credentials.setting("OPENAI_PROJECT_ID") ?? null,
    ...headersIn("OPENAI_CUSTOM_HEADERS", credentials),
  };
}

export function resolveOpenAiEndpoint(client: Component, credentials: Credentials): ModelEndpoint {
  const { config } = client;
  const [model, base_url, organization] = [
    textOf(config.model) ?? "",
    textOf(config.base_url),
    textOf(config.organization),
  ];
  const vendor = vendorOf(model);
  const address = withoutEndSlashes(
    base_url || (vendor === OPENAI && credentials.setting("OPENAI_BASE_URL")) || vendor.address,
  );
  const { address: chosen, defaultKey = vendor.key } = openAiEndpoint({ model, base_url });
  const key = credentials.key(textOf(config.api_key), { name: defaultKey, address: chosen });
  const headers = jsonHeaders(
    withoutHeadersIn("OPENAI_CUSTOM_HEADERS", credentials),
    vendor === OPENAI && !chosen ? accountHeaders(credentials) : {},
    { ...(organization && { "OpenAI-Organization": organization }), authorization: bearer(key.value) },
    ownHeaders(client, credentials),
  );
  const missingKey =
    key.value === undefined && address === vendor.address
      ? `${model} needs a key for ${vendor.name}; set ${vendor.key}, or give the model a key or a base URL.`
      : undefined;
  return { address, key, missingKey, headers: async () => headers };
}

/** Its address is the resource's, or the resource's v1 address if the model names that. */
export function resolveAzureEndpoint(client: Component, credentials: Credentials): ModelEndpoint {
  const { config } = client;
  const chosen = textOf(config.azure_endpoint);
  const written = chosen || credentials.setting("AZURE_OPENAI_ENDPOINT");
  if (!written) {
    const message = `${textOf(config.model) || "This model"} has no Azure endpoint; give the model one, or set AZURE_OPENAI_ENDPOINT.`;
    throw new TeamwrightError("invalid_team", message);
  }
  const { resource, v1, isV1 } = azureAddresses(written);
  const key: ResolvedKey = config.azure_ad_token_provider
    ? { value: undefined, refusal: SIGN_IN_REFUSED }
    : credentials.key(textOf(config.azure_ad_token) || textOf(config.api_key), {
        name: AZURE_SECRETS,
        address: chosen,
      });
  const isToken = key.name ? key.name === AZURE_TOKEN : Boolean(config.azure_ad_token);
  const own = ownHeaders(client, credentials);

  async function currentToken(signal: AbortSignal): Promise<string | undefined> {
    if (!config.azure_ad_token_provider) return isToken ? key.value : undefined;
    const { azureToken } = await import("./azure-token");
    return azureToken(config.model ? client : setAt(client, ["config", "model"], "any"), credentials, signal);
  }

  return {
    address: isV1 ? v1 : resource,
    key,
    async headers(signal) {
      const token = await currentToken(signal);
      return jsonHeaders(
        withoutHeadersIn("OPENAI_CUSTOM_HEADERS", credentials),
        token ? { authorization: bearer(token) } : { authorization: null, "api-key": key.value ?? null },
        own,
      );
    },
  };
}

export function resolveAnthropicEndpoint(client: Component, credentials: Credentials): ModelEndpoint {
  const { config } = client;
  const written = textOf(config.base_url);
  const address = withoutEndSlashes(written || credentials.setting("ANTHROPIC_BASE_URL") || ANTHROPIC_ADDRESS);
  const chosen = chosenAddress(written, ANTHROPIC_ADDRESS);
  const key = credentials.key(textOf(config.api_key), { name: ANTHROPIC_KEY, address: chosen });
  const headers = jsonHeaders(
    (chosen ? withoutHeadersIn : headersIn)("ANTHROPIC_CUSTOM_HEADERS", credentials),
    // The SDK sends the key as a bearer token, and gateways built for its older versions read X-Api-Key.
    { authorization: bearer(key.value), "x-api-key": key.value ?? null },
    ownHeaders(client, credentials),
  );
  headers["anthropic-version"] ??= "2023-06-01";
  const missingKey =
    key.value === undefined && address === ANTHROPIC_ADDRESS
      ? `${config.model} needs a key for Anthropic; set ${ANTHROPIC_KEY}, or give the model a key.`
      : undefined;
  return { address, key, missingKey, headers: async () => headers };
}

export function resolveOllamaEndpoint(client: Component, credentials: Credentials): ModelEndpoint {
  const host = textOf(client.config.host);
  const address = ollamaAddress(host || credentials.setting("OLLAMA_HOST") || "");
  if (!address) {
    const message = `${host ? "The model's host" : "OLLAMA_HOST"} is not an address; set it to one such as localhost:11434.`;
    throw new TeamwrightError("invalid_team", message);
  }
  const key = credentials.key(undefined, { name: OLLAMA_KEY, address: host && address });
  const headers = jsonHeaders({ authorization: bearer(key.value) }, ownHeaders(client, credentials, ["headers"]));
  return { address, key, headers: async () => headers };
}
