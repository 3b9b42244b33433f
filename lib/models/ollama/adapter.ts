import { type ExactObject, stringifyExact } from "@/lib/base/json/exact";
import { chosenContextWindow } from "@/lib/config/kinds/models/model-info";
import { ollamaModel } from "@/lib/config/kinds/models/ollama";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import type { Protocol } from "../protocol";
import { remoteAdapter } from "../remote";
import { providerId } from "../reply/reply";
import { resolveOllamaEndpoint } from "../transport/endpoint";
import { sentHeaders } from "../transport/headers";
import { readReply } from "./reply";
import { toWireRequest } from "./request";

export const createOllamaAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(ollamaModel, client);
  const { model } = config;
  const { address, key, headers } = resolveOllamaEndpoint(client, credentials);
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
      const fields = sentHeaders(await headers(exchange.signal));
      const answer = await exchange.post(`${address}/api/chat`, fields, stringifyExact(body));
      return readReply(answer, exchange, body.stream ? listener : undefined);
    },
  };
  return remoteAdapter(protocol, environment);
};
