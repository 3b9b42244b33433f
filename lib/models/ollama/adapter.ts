import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import { OLLAMA_KEY, ollamaAddress, ollamaModel } from "@/lib/config/kinds/models/ollama";
import { modelInfoOf } from "@/lib/config/model-info";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { jsonHeaders } from "../http";
import { type Protocol, remoteAdapter } from "../remote";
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
  const headers = jsonHeaders(
    { authorization: key.value && `Bearer ${key.value}` },
    credentials.expandAll(config.headers),
  );
  const whenNotFound = `run “ollama pull ${model}”, and check that the host has no path such as /v1`;

  const protocol: Protocol<JsonObject> = {
    config,
    info: modelInfoOf(client),
    target: { model, address, key, whenNotFound },
    shape: (request) => toWireRequest(request, config),
    async send(body, exchange, onText) {
      const response = await exchange.send({
        url: new URL(`${address}/api/chat`),
        headers,
        body: JSON.stringify(body),
      });
      return readReply(exchange, response, (text) => {
        exchange.progress();
        if (body.stream) onText(text);
      });
    },
  };
  return remoteAdapter(protocol, environment);
};
