// Asks a model's server about its models, with the key and the headers that the model's own calls would have.

import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { getAt, type JsonObject, parseJson, setAt } from "@/lib/base/json";
import { isWithinJsonLimits, maxFetchedJsonValues } from "@/lib/base/json/limits";
import { withoutEndSlashes } from "@/lib/base/web-address";
import type { Component } from "@/lib/config/component";
import { connectionOf, type Protocol } from "@/lib/config/connections/connection";
import { vendorOf } from "@/lib/config/kinds/models/openai";
import type { Credentials } from "@/lib/security/credentials";
import { networkFailureIn } from "@/lib/security/outbound/failures";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import { readBytes } from "@/lib/tools/web/read-bytes";
import {
  resolveAnthropicEndpoint,
  resolveAzureEndpoint,
  resolveOllamaEndpoint,
  resolveOpenAiEndpoint,
} from "../transport/endpoint";
import { sentHeaders } from "../transport/headers";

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

const TIMEOUT_SECONDS = 20;
const MAX_BYTES = 10 * 1024 * 1024;
const GEMINI = vendorOf("gemini-");

const ENDPOINT_RESOLVERS = {
  openai: resolveOpenAiEndpoint,
  azure: resolveAzureEndpoint,
  anthropic: resolveAnthropicEndpoint,
  ollama: resolveOllamaEndpoint,
};

function noAddress(): TeamwrightError {
  return new TeamwrightError("bad_request", "There is no address to ask about models; fill one in first.");
}

export async function modelServerOf(
  client: Component,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<ModelServer> {
  const connection = connectionOf(client);
  if (!connection) throw noAddress();
  const { protocol, baseUrl } = connection;
  // A model's name decides which key is the default, and the name may not have been chosen yet.
  const named = withoutEndSlashes(baseUrl) === GEMINI.address ? setAt(client, ["config", "model"], "gemini-") : client;
  const { address, key, headers } = ENDPOINT_RESOLVERS[protocol](named, credentials);
  if (!URL.canParse(address)) throw noAddress();
  const { "content-type": _ofCalls, ...sent } = sentHeaders(await headers(signal));
  const isGemini = address === GEMINI.address;
  return { protocol, address, isGemini, key: key.value, refusal: key.refusal, headers: sent, signal };
}

/** With a `question`, it is a POST. A redirect is not followed, because the key was given for this server alone. */
export async function ask({ headers, signal }: ModelServer, url: string, question?: JsonObject): Promise<Answer> {
  const deadline = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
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
    const isReadable = response.ok && isWithinJsonLimits(text, maxFetchedJsonValues());
    return { status: response.status, isKeyRefused, body: isReadable ? parseJson(text) : undefined };
  } catch (error) {
    signal.throwIfAborted();
    const cause = deadline.aborted
      ? `no answer in ${TIMEOUT_SECONDS} s`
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
