import Anthropic from "@anthropic-ai/sdk";
import { TeamwrightError } from "@/lib/base/errors";
import { getAt } from "@/lib/base/json";
import { type ExactJson, stringifyExact } from "@/lib/base/json/exact";
import { anthropicModel } from "@/lib/config/kinds/models/anthropic";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import type { Protocol } from "../protocol";
import { remoteAdapter } from "../remote";
import { providerId } from "../reply/reply";
import { ANTHROPIC_IMAGE_LIMITS } from "../request/image-limits";
import { readText } from "../transport/bodies";
import { resolveAnthropicEndpoint } from "../transport/endpoint";
import { jsonHeaders } from "../transport/headers";
import { postWithSdk, SDK_OPTIONS } from "../transport/sdk";
import { readStream, readWhole } from "./reply";
import { enforceableSchema, toWireRequest } from "./request";
import { BINDING_BETA } from "./settings";

export const createAnthropicAdapter: CreateModelAdapter = (client, environment) => {
  const { credentials } = environment;
  const config = configOf(anthropicModel, client);
  const { model } = config;
  const { address, key, missingKey, headers } = resolveAnthropicEndpoint(client, credentials);
  if (missingKey) throw new TeamwrightError("model_key", missingKey);

  const protocol: Protocol<Anthropic.MessageCreateParams> = {
    config,
    client,
    target: { model, address, key, whenNotFound: "check the model's name, and that a base URL does not end in /v1" },
    imageLimits: ANTHROPIC_IMAGE_LIMITS,
    required: ["max_tokens", "tool_choice"],
    shape: (request, habits) => toWireRequest(request, { config, habits, origin: providerId(address, model) }),
    notices: ({ responseFormat }) =>
      responseFormat?.type === "json_schema" && !enforceableSchema(responseFormat)
        ? [
            `${model} cannot be held to an output format that has a dictionary or a value of any type, so it is asked for it in words.`,
          ]
        : [],
    async send(body, exchange, listener) {
      const defaultHeaders = await headers(exchange.signal);
      const betas = [defaultHeaders["anthropic-beta"], BINDING_BETA].filter(Boolean).join(",");
      const options = {
        // The SDK's own JSON cannot hold a 64-bit integer.
        body: stringifyExact(body as unknown as ExactJson),
        headers: jsonHeaders(
          defaultHeaders,
          getAt(body, ["thinking", "block_binding"]) ? { "anthropic-beta": betas } : {},
        ),
      };
      const answer = await postWithSdk(exchange, (fetchOptions) =>
        new Anthropic({ ...SDK_OPTIONS, baseURL: address, defaultHeaders }).messages
          .create(body, { ...options, fetchOptions })
          .asResponse(),
      );
      if (body.stream) return readStream(answer, exchange, listener);
      return readWhole(await readText(answer, exchange.limits.size), listener);
    },
  };
  return remoteAdapter(protocol, environment);
};
