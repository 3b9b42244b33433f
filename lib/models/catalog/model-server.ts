// Asks a model's server about its models, with the key and the headers that the model's own calls would have.

import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type JsonObject, parseJson, setAt, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { connectionOf, type Protocol } from "@/lib/config/connections/connection";
import { ANTHROPIC_ADDRESS, ANTHROPIC_KEY } from "@/lib/config/kinds/models/anthropic";
import { AZURE_SECRETS, AZURE_TOKEN, azureAddresses } from "@/lib/config/kinds/models/azure";
import { OLLAMA_KEY, ollamaAddress } from "@/lib/config/kinds/models/ollama";
import { OPENAI, vendorOf } from "@/lib/config/kinds/models/openai";
import type { Credentials } from "@/lib/security/credentials";
import { networkFailureIn } from "@/lib/security/outbound/failures";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import { readBytes } from "@/lib/tools/web/read-bytes";

export interface ModelServer {
  protocol: Protocol;
  /** Without a slash at its end. */
  address: string;
  isGemini: boolean;
  key: string | undefined;
  /** What to say, after the address, when it refuses the key. */
  refusal: string;
  headers: Record<string, string>;
  signal: AbortSignal;
}

export interface Answer {
  status: number;
  isKeyRefused: boolean;
  /** Undefined unless it is JSON with a status of success. */
  body: unknown;
}

const PATIENCE_SECONDS = 20;
const MAX_BYTES = 10 * 1024 * 1024;
const GEMINI = vendorOf("gemini-");

/** Where the server is when the model names no address. */
const USUAL_ADDRESSES: Record<Protocol, (credentials: Credentials) => string | undefined> = {
  openai: (credentials) => credentials.setting("OPENAI_BASE_URL") ?? OPENAI.address,
  azure: (credentials) => credentials.setting("AZURE_OPENAI_ENDPOINT"),
  anthropic: (credentials) => credentials.setting("ANTHROPIC_BASE_URL") ?? ANTHROPIC_ADDRESS,
  ollama: (credentials) => ollamaAddress(credentials.setting("OLLAMA_HOST") ?? ""),
};

const DEFAULT_KEYS = { openai: OPENAI.key, azure: AZURE_SECRETS, anthropic: ANTHROPIC_KEY, ollama: OLLAMA_KEY };
const KEY_HEADERS: Partial<Record<Protocol, string>> = { azure: "api-key", anthropic: "x-api-key" };

function ownHeaders({ config }: Component, credentials: Credentials): Record<string, string> {
  const written = [config.default_headers, config.extra_headers, config.headers]
    .filter(isObject)
    .flatMap(Object.entries);
  return Object.fromEntries(written.map(([name, value]) => [name.toLowerCase(), credentials.expand(String(value))]));
}

/** An Entra ID token, from the model's sign-in or as it is written. */
async function tokenOf(client: Component, credentials: Credentials, signal: AbortSignal): Promise<string | undefined> {
  if (!client.config.azure_ad_token_provider) return textOf(client.config.azure_ad_token);
  const { azureToken } = await import("../openai/azure-token");
  // A list is asked for before a model is chosen.
  return azureToken(setAt(client, ["config", "model"], "any"), credentials, signal);
}

function azureAddress(endpoint: string): string {
  const { resource, v1, isV1 } = azureAddresses(endpoint);
  return isV1 ? v1 : resource;
}

export async function modelServerOf(
  client: Component,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<ModelServer> {
  const connection = connectionOf(client);
  const written = connection && (connection.baseUrl || USUAL_ADDRESSES[connection.protocol](credentials));
  if (!connection || !written || !URL.canParse(written))
    throw new TeamwrightError("bad_request", "There is no address to ask about models; fill one in first.");
  const { protocol, baseUrl } = connection;
  const address = protocol === "azure" ? azureAddress(written) : written.replace(/\/+$/, "");
  const isGemini = address === GEMINI.address;
  const token = protocol === "azure" ? await tokenOf(client, credentials, signal) : undefined;
  const key = credentials.key(token ?? textOf(client.config.api_key), {
    name: isGemini ? GEMINI.key : DEFAULT_KEYS[protocol],
    address: baseUrl,
  });
  const keyHeader = token || key.name === AZURE_TOKEN ? undefined : KEY_HEADERS[protocol];
  const headers = {
    ...(protocol === "anthropic" && { "anthropic-version": "2023-06-01" }),
    ...(key.value && (keyHeader ? { [keyHeader]: key.value } : { authorization: `Bearer ${key.value}` })),
    ...ownHeaders(client, credentials),
  };
  const refusal = token
    ? "refused your Entra ID sign-in; check its role on the resource, and its tenant."
    : key.refusal;
  return { protocol, address, isGemini, key: key.value, refusal, headers, signal };
}

/** With a `question`, it is a POST. A redirect is not followed, because the key was given for this server alone. */
export async function ask({ headers, signal }: ModelServer, url: string, question?: JsonObject): Promise<Answer> {
  const deadline = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
  try {
    const response = await outboundFetch(url, {
      method: question ? "POST" : "GET",
      headers: question ? { ...headers, "content-type": "application/json" } : headers,
      body: question && JSON.stringify(question),
      redirect: "manual",
      signal: AbortSignal.any([signal, deadline]),
    });
    const text = (await readBytes(response.body, MAX_BYTES)).bytes.toString();
    const isKeyRefused = [401, 403].includes(response.status) || (response.status === 400 && /api.?key/i.test(text));
    return { status: response.status, isKeyRefused, body: response.ok ? parseJson(text) : undefined };
  } catch (error) {
    signal.throwIfAborted();
    const cause = deadline.aborted
      ? `no answer in ${PATIENCE_SECONDS} s`
      : (systemCodeOf(error) ?? "the request failed");
    const message = `Cannot reach ${new URL(url).origin} (${cause}); start that server, or correct the address.`;
    throw new TeamwrightError("model_unreachable", networkFailureIn(error)?.message ?? message, { cause: error });
  }
}

/** The entries of a list of models, in any server's shape. Undefined if it is no such list. */
export function entriesIn(body: unknown): unknown[] | undefined {
  return [body, getAt(body, ["data"]), getAt(body, ["models"])].find(Array.isArray);
}

export function nameOf(entry: unknown): string | undefined {
  return [entry, ...["id", "key", "name"].map((field) => getAt(entry, [field]))].find(
    (name): name is string => typeof name === "string" && name !== "",
  );
}
