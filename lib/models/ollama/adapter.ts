import { TeamwrightError } from "@/lib/base/errors";
import { type ExactObject, stringifyExact } from "@/lib/base/exact-json";
import { chosenContextWindow } from "@/lib/config/kinds/models/model-info";
import { OLLAMA_KEY, ollamaAddress, ollamaModel } from "@/lib/config/kinds/models/ollama";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { jsonHeaders } from "../headers";
import type { Protocol } from "../protocol";
import { remoteAdapter } from "../remote";
import { providerId } from "../reply";
import { readReply } from "./reply";
import { toWireRequest } from "./request";

export const createOllamaAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(ollamaModel, client);
  const { model, host } = config;
  const address = ollamaAddress(host || credentials.setting("OLLAMA_HOST") || "");
  if (!address) {
    throw new TeamwrightError("invalid_team", "OLLAMA_HOST is not an address; set it to one such as localhost:11434.");
  }
  const key = credentials.key(undefined, { name: OLLAMA_KEY, address: host && address });
  const authorization: Record<string, string> = key.value ? { authorization: `Bearer ${key.value}` } : {};
  const headers = jsonHeaders(authorization, credentials.expandAll(config.headers)) as Record<string, string>;
  const wire = { config, window: chosenContextWindow(client), origin: providerId(address, model) };
  const whenNotFound = `run “ollama pull ${model}”, and check that the host has no path such as /v1`;

  const protocol: Protocol<ExactObject> = {
    config,
    client,
    target: { model, address, key, whenNotFound },
    // Without it Ollama streams, and without its options it cuts the prompt.
    required: ["stream", "options"],
    shape: (request) => toWireRequest(request, wire),
    async send(body, exchange, listener) {
      const response = await exchange.fetch(`${address}/api/chat`, {
        method: "POST",
        headers,
        body: stringifyExact(body),
      });
      return readReply(response, exchange, body.stream ? listener : undefined);
    },
  };
  return remoteAdapter(protocol, environment);
};
