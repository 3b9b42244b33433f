import Anthropic, { APIError } from "@anthropic-ai/sdk";
import { TeamwrightError } from "@/lib/config/errors";
import { ANTHROPIC_ADDRESS, ANTHROPIC_KEY, anthropicModel } from "@/lib/config/kinds/models/anthropic";
import { chosenAddress } from "@/lib/config/kinds/models/fields";
import type { ToolSchema } from "@/lib/config/messages";
import { modelInfoOf } from "@/lib/config/model-info";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { headersIn } from "../custom-headers";
import { FOREVER_MS } from "../exchange";
import { Fault } from "../fault";
import { type Protocol, remoteAdapter } from "../remote";
import { providerId } from "../reply";
import { fetchThrough } from "./fetch";
import { readMessage, readStream } from "./reply";
import { toWireRequest } from "./request";

export const createAnthropicAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(anthropicModel, client);
  const { model } = config;
  const address = (config.base_url || credentials.setting("ANTHROPIC_BASE_URL") || ANTHROPIC_ADDRESS).replace(
    /\/+$/,
    "",
  );
  const chosen = chosenAddress(config.base_url, ANTHROPIC_ADDRESS);
  const key = credentials.key(config.api_key, { name: ANTHROPIC_KEY, address: chosen });
  if (key.value === undefined && address === ANTHROPIC_ADDRESS) {
    const message = `${model} needs a key for Anthropic; set ${ANTHROPIC_KEY}, or give the model a key.`;
    throw new TeamwrightError("model_key", message);
  }
  const custom = Object.keys(headersIn("ANTHROPIC_CUSTOM_HEADERS", credentials));
  const defaultHeaders = {
    // The SDK adds these by itself, unless they are null.
    ...(chosen && Object.fromEntries(custom.map((name) => [name, null]))),
    // The SDK sends the key as a bearer token, and gateways built for its older versions read X-Api-Key.
    Authorization: key.value === undefined ? null : `Bearer ${key.value}`,
    "X-Api-Key": key.value ?? null,
    ...credentials.expandAll(config.default_headers),
  };
  let lastTools: ToolSchema[] = [];

  const protocol: Protocol<Anthropic.MessageCreateParams> = {
    config,
    info: modelInfoOf(client),
    target: { model, address, key, whenNotFound: "check the model's name, and that a base URL does not end in /v1" },
    undercountsPrompt: true,
    shape(request, habits) {
      if (request.tools.length) lastTools = request.tools;
      return toWireRequest(request, { config, habits, origin: providerId(address, model), lastTools });
    },
    async send(body, exchange, onText) {
      const sdk = new Anthropic({
        baseURL: address,
        // Without a key the SDK would look for the user's credentials itself. The headers decide what is sent.
        apiKey: "unused",
        defaultHeaders,
        fetch: fetchThrough(exchange),
        maxRetries: 0,
        timeout: FOREVER_MS,
        streamIdleTimeout: null,
        logLevel: "off",
      });
      if (!body.stream) return readMessage(await sdk.messages.create(body));
      try {
        return await readStream(await sdk.messages.create(body), (text) => {
          exchange.progress();
          onText(text);
        });
      } catch (error) {
        throw error instanceof APIError && error.error ? Fault.reported(error.error) : error;
      }
    },
  };
  return remoteAdapter(protocol, environment);
};
