import OpenAI, { type ClientOptions } from "openai";
import { _iterSSEMessages as eventsOf } from "openai/core/streaming";
import type { ChatCompletionCreateParams } from "openai/resources/chat/completions";
import type { ChatCompletionsConfig } from "@/lib/config/kinds/models/openai";
import type { ModelInfo } from "@/lib/config/model-info";
import { FOREVER_MS } from "../exchange";
import type { Target } from "../failure";
import { Fault, parseJson } from "../fault";
import type { Protocol } from "../remote";
import { providerId } from "../reply";
import { ReplyAssembler } from "./reply";
import { toWireRequest } from "./request";

interface Parts {
  config: ChatCompletionsConfig;
  info: ModelInfo;
  target: Target;
  /** Its `defaultHeaders` carry the key, if there is one. */
  sdkOptions: ClientOptions;
}

/**
 * A stream is whole once it has sent a finish reason or `[DONE]`; some servers send only one of them. The SDK's own
 * stream hides `[DONE]`, so its events are read directly.
 */
async function readStream(response: Response, reply: ReplyAssembler, onEvent: (text: string) => void): Promise<void> {
  try {
    for await (const { event, data } of eventsOf(response, new AbortController())) {
      if (data.startsWith("[DONE]")) return;
      if (event === "error") throw Fault.reported(data);
      if (!data.trim()) continue;
      const chunk = parseJson(data);
      if (chunk === undefined) throw new Fault("cut", "a chunk was not JSON");
      onEvent(reply.addChunk(chunk));
    }
  } catch (error) {
    // After the finish reason, a broken connection costs only the token counts.
    if (!reply.isFinished) throw error;
  }
  if (!reply.isFinished) throw new Fault("cut", "its stream ended before the reply did");
}

/** OpenAI's chat completions, as spoken by OpenAI, Azure and the servers that imitate them. */
export function chatCompletions({ config, info, target, sdkOptions }: Parts): Protocol<ChatCompletionCreateParams> {
  const { address, model } = target;
  const origin = providerId(address, model);
  return {
    config,
    info,
    target,
    shape: (request, habits) => toWireRequest(request, { config, info, habits, origin }),
    async send(body, exchange, onText) {
      const sdk = new OpenAI({
        ...sdkOptions,
        baseURL: address,
        // The SDK insists on a key, and local servers want none.
        apiKey: "unused",
        adminAPIKey: null,
        fetch: exchange.fetch,
        maxRetries: 0,
        timeout: FOREVER_MS,
        logLevel: "off",
      });
      const response = await sdk.chat.completions.create(body).asResponse();
      const reply = new ReplyAssembler(body.messages.some((message) => "reasoning_content" in message));
      // Some servers answer a request for a stream with one whole reply, or with an error.
      if (!body.stream || /json|html/.test(response.headers.get("content-type") ?? "")) {
        const text = await response.text();
        if (!reply.addWhole(parseJson(text))) throw new Fault("foreign", text);
        return reply.finish();
      }
      await readStream(response, reply, (text) => {
        exchange.progress();
        onText(text);
      });
      return reply.finish();
    },
  };
}
