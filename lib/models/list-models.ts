// Asks a model server which models it has.
import { type Component, textOf } from "@/lib/config/component";
import { type Connection, connectionOf, type Protocol } from "@/lib/config/connection";
import { systemCodeOf, TeamwrightError } from "@/lib/config/errors";
import { getAt, isObject, parseJson } from "@/lib/config/json";
import { ANTHROPIC_ADDRESS, ANTHROPIC_KEY } from "@/lib/config/kinds/models/anthropic";
import { OLLAMA_KEY, ollamaAddress } from "@/lib/config/kinds/models/ollama";
import { OPENAI, vendorOf } from "@/lib/config/kinds/models/openai";
import type { Credentials } from "@/lib/security/credentials";
import { readBytes } from "@/lib/tools/web/read-bytes";

export interface ModelListing {
  models: string[];
  /** The address that answered, if the one given lacked its `/v1`. */
  correctedUrl?: string;
}

interface Catalogue {
  /** Where the server is when the model names no address. */
  usualAddress(credentials: Credentials): string | undefined;
  path: string;
  defaultKey: string;
  headers(key: string): Record<string, string>;
}

const PATIENCE_SECONDS = 20;
const MAX_BYTES = 10 * 1024 * 1024;
const GEMINI = vendorOf("gemini-");

const bearer = (key: string): Record<string, string> => ({ authorization: `Bearer ${key}` });

const CATALOGUES: Record<Protocol, Catalogue> = {
  openai: {
    usualAddress: (credentials) => credentials.setting("OPENAI_BASE_URL") ?? OPENAI.address,
    path: "/models",
    defaultKey: OPENAI.key,
    headers: bearer,
  },
  azure: {
    usualAddress: (credentials) => credentials.setting("AZURE_OPENAI_ENDPOINT"),
    // The last version in which a key may list a resource's deployments.
    path: "/openai/deployments?api-version=2022-12-01",
    defaultKey: "AZURE_OPENAI_API_KEY",
    headers: (key) => ({ "api-key": key }),
  },
  anthropic: {
    usualAddress: (credentials) => credentials.setting("ANTHROPIC_BASE_URL") ?? ANTHROPIC_ADDRESS,
    path: "/v1/models?limit=1000",
    defaultKey: ANTHROPIC_KEY,
    headers: (key) => ({ "x-api-key": key, "anthropic-version": "2023-06-01" }),
  },
  ollama: {
    usualAddress: (credentials) => ollamaAddress(credentials.setting("OLLAMA_HOST") ?? ""),
    path: "/api/tags",
    defaultKey: OLLAMA_KEY,
    headers: bearer,
  },
};

/** Undefined unless the answer is a list of models. */
function namesIn(body: unknown): string[] | undefined {
  const entries = [body, getAt(body, ["data"]), getAt(body, ["models"])].find(Array.isArray);
  const names = entries?.flatMap((entry) => textOf(isObject(entry) ? (entry.id ?? entry.name) : entry) ?? []);
  return names && [...new Set(names)].sort();
}

/** A redirect is not followed, because the key was given for this server alone. */
async function ask(url: string, headers: Record<string, string>, signal: AbortSignal) {
  const deadline = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
  try {
    const response = await fetch(url, { headers, redirect: "manual", signal: AbortSignal.any([signal, deadline]) });
    const text = (await readBytes(response.body, MAX_BYTES)).bytes.toString();
    const isKeyRefused = [401, 403].includes(response.status) || (response.status === 400 && /api.?key/i.test(text));
    return { status: response.status, isKeyRefused, models: response.ok ? namesIn(parseJson(text)) : undefined };
  } catch (error) {
    signal.throwIfAborted();
    const cause = deadline.aborted
      ? `no answer in ${PATIENCE_SECONDS} s`
      : (systemCodeOf(error) ?? "the request failed");
    const message = `Cannot reach ${new URL(url).origin} (${cause}); start that server, or correct the address.`;
    throw new TeamwrightError("model_unreachable", message, { cause: error });
  }
}

function addressOf(connection: Connection | undefined, credentials: Credentials): string {
  const address = connection && (connection.baseUrl || CATALOGUES[connection.protocol].usualAddress(credentials));
  if (!address || !URL.canParse(address))
    throw new TeamwrightError("bad_request", "There is no address to ask for a list of models; fill one in first.");
  return address.replace(/\/+$/, "");
}

export async function listModels(
  client: Component,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<ModelListing> {
  const connection = connectionOf(client);
  const address = addressOf(connection, credentials);
  const protocol = connection?.protocol ?? "openai";
  const { path, defaultKey, headers: authorise } = CATALOGUES[protocol];
  const isGemini = address === GEMINI.address;
  const key = credentials.key(textOf(client.config.api_key), {
    name: isGemini ? GEMINI.key : defaultKey,
    address: connection?.baseUrl,
  });
  const headers = key.value ? authorise(key.value) : {};

  const answer = await ask(address + path, headers, signal);
  // Gemini lists its models under a prefix that its own examples leave out.
  if (answer.models) return { models: answer.models.map((name) => (isGemini ? name.replace(/^models\//, "") : name)) };
  if (answer.isKeyRefused) throw new TeamwrightError("model_key", `${address} ${key.refusal}`);
  if (protocol === "openai" && !/\/v\d/.test(new URL(address).pathname)) {
    const correctedUrl = `${address}/v1`;
    const { models, isKeyRefused } = await ask(correctedUrl + path, headers, signal);
    if (models) return { models, correctedUrl };
    if (isKeyRefused) throw new TeamwrightError("model_key", `${correctedUrl} ${key.refusal}`);
  }
  const message = `${address} gave no list of models (status ${answer.status}); check the address, or type the model's name.`;
  throw new TeamwrightError("model_failed", message);
}
