// Asks a model server which models it has.

import { TeamwrightError } from "@/lib/base/errors";
import { getAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Credentials } from "@/lib/security/credentials";
import { REQUEST_PATH } from "../transport/endpoint";
import { ask, entriesIn, type ModelServer, modelServerOf, nameOf } from "./model-server";

export interface ModelListing {
  /** In alphabetical order, except that those that plainly cannot chat come last. */
  models: string[];
  /** The address that answered, if the one given lacked its `/v1` or ended in the path of a request. */
  correctedUrl?: string;
}

/** Names of models that draw, speak, transcribe, embed, rank or moderate. A name is only a hint, so none is hidden. */
const NOT_FOR_CHAT =
  /(^|[^a-z])(dall-e|whisper|tts|embed(dings?|dinggemma)?|rerank(er)?|moderation|transcribe|realtime|(chat)?gpt-image|sora|imagen|veo|babbage|davinci|turbo-instruct)([^a-z]|$)/i;

function listUrl({ protocol, address }: ModelServer): string {
  if (protocol === "anthropic") return `${address}/v1/models?limit=1000`;
  if (protocol === "ollama") return `${address}/api/tags`;
  if (protocol === "openai" || address.endsWith("/openai/v1")) return `${address}/models`;
  // The last version in which a key may list a resource's deployments.
  return `${address}/openai/deployments?api-version=2022-12-01`;
}

/** `entries` is undefined unless the server answered with a list. It throws if the server refuses the key. */
export async function listEntries(server: ModelServer): Promise<{ status: number; entries: unknown[] | undefined }> {
  const { status, isKeyRefused, body } = await ask(server, listUrl(server));
  if (isKeyRefused) throw new TeamwrightError("model_key", `${server.address} ${server.refusal}`);
  return { status, entries: entriesIn(body) };
}

function namesIn(entries: unknown[], { isGemini }: ModelServer): string[] {
  const names = entries.flatMap((entry) => (getAt(entry, ["lifecycle"]) === "retired" ? [] : (nameOf(entry) ?? [])));
  // Gemini lists its models under a prefix that its own examples leave out.
  const sorted = [...new Set(isGemini ? names.map((name) => name.replace(/^models\//, "")) : names)].sort();
  return sorted.sort((one, other) => Number(NOT_FOR_CHAT.test(one)) - Number(NOT_FOR_CHAT.test(other)));
}

export async function listModels(
  client: Component,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<ModelListing> {
  const server = await modelServerOf(client, credentials, signal);
  const { address, protocol } = server;
  const { status, entries } = await listEntries(server);
  if (entries) return { models: namesIn(entries, server) };
  const base = address.replace(REQUEST_PATH, "");
  const correctedUrl = /\/v\d/.test(new URL(base).pathname) ? base : `${base}/v1`;
  if (protocol === "openai" && correctedUrl !== address) {
    const corrected = await listEntries({ ...server, address: correctedUrl });
    if (corrected.entries) return { models: namesIn(corrected.entries, server), correctedUrl };
  }
  const message = `${address} gave no list of models (status ${status}); check the address, or type the model's name.`;
  throw new TeamwrightError("model_failed", message);
}
