import OpenAI from "openai";
import type { ChatCompletionCreateParams } from "openai/resources/chat/completions";
import type { ResponseCreateParams } from "openai/resources/responses/responses";
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "@/lib/config/component";
import { modelInfoOf } from "@/lib/config/kinds/models/model-info";
import type { ChatCompletionsConfig } from "@/lib/config/kinds/models/openai";
import type { ModelRequest } from "@/lib/engine/effects";
import type { Habits } from "../habits/habits";
import type { Protocol } from "../protocol";
import { providerFieldsOf, providerId } from "../reply/reply";
import { ANTHROPIC_IMAGE_LIMITS } from "../request/image-limits";
import type { ModelEndpoint } from "../transport/endpoint";
import type { Target } from "../transport/failure";
import { postWithSdk, SDK_OPTIONS } from "../transport/sdk";
import { readReply } from "./assembler";
import { ChatAssembler } from "./chat/reply";
import { toChatRequest } from "./chat/request";
import { ResponseAssembler } from "./responses/reply";
import { NOT_IN_RESPONSES, toResponsesRequest } from "./responses/request";

type Body = ChatCompletionCreateParams | ResponseCreateParams;

/** Where one of the two APIs is served. */
interface Route {
  baseURL: string;
  defaultQuery?: Record<string, string>;
  /** The name that goes into the request, if it is not the model's own. */
  model?: string;
}

const sdkFor = memoizeByObject(
  ({ baseURL, defaultQuery }: Route) =>
    new OpenAI({ ...SDK_OPTIONS, baseURL, defaultQuery, organization: null, project: null }),
);

interface Parts {
  client: Component;
  config: ChatCompletionsConfig;
  target: Target;
  chat: Route;
  responses: Route;
  headers: ModelEndpoint["headers"];
}

/** Chat Completions and Responses, as spoken by OpenAI, Azure and the servers that imitate them. */
export function openAiProtocol(parts: Parts): Protocol<Body> {
  const { client, config, target, chat, responses, headers } = parts;
  const info = modelInfoOf(client);
  const origin = providerId(target.address, target.model);

  /** The history itself records the switch, so that it outlasts a process that keeps nothing but a state file. */
  function usesResponses({ messages }: ModelRequest, habits: Habits): boolean {
    if (habits.has("use_responses")) return true;
    return config.use_responses === "auto" && messages.some((one) => providerFieldsOf(one, origin).responses_api);
  }

  return {
    config,
    client,
    target,
    imageLimits: /claude/i.test(target.model) ? ANTHROPIC_IMAGE_LIMITS : undefined,
    shape(request, habits) {
      const wire = { config, info, habits, origin };
      return usesResponses(request, habits)
        ? { ...toResponsesRequest(request, wire), model: responses.model ?? config.model }
        : { ...toChatRequest(request, wire), model: chat.model ?? config.model };
    },
    notices(request, habits) {
      const lost = NOT_IN_RESPONSES.filter((name) => config[name] !== undefined);
      if (!lost.length || !usesResponses(request, habits)) return [];
      return [`The Responses API has no ${lost.join(" or ")}, so ${target.model} is called without that.`];
    },
    async send(body, exchange, listener) {
      const isChat = "messages" in body;
      const sdk = sdkFor(isChat ? chat : responses);
      const fields = await headers(exchange.signal);
      const answer = await postWithSdk(exchange, (fetchOptions) => {
        const options = { headers: fields, fetchOptions };
        return (isChat ? sdk.chat.completions.create(body, options) : sdk.responses.create(body, options)).asResponse();
      });
      const assembler = isChat
        ? new ChatAssembler(listener, { wasDemanded: body.messages.some((message) => "reasoning_content" in message) })
        : new ResponseAssembler(listener);
      return readReply(answer, { assembler, exchange, stream: Boolean(body.stream) });
    },
  };
}
