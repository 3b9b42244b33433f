import type { IncomingMessage } from "node:http";
import type { ChatCompletionCreateParams } from "openai/resources/chat/completions";
import { parseJson } from "@/lib/config/json";
import type { ChatCompletionsConfig } from "@/lib/config/kinds/models/openai";
import type { ModelInfo } from "@/lib/config/model-info";
import type { Exchange } from "../exchange";
import type { Target } from "../failure";
import { Fault } from "../fault";
import type { HeaderFields } from "../http";
import { splitEvents } from "../lines";
import type { Protocol } from "../remote";
import { providerId } from "../reply";
import { ReplyAssembler } from "./reply";
import { requestJson, toWireRequest } from "./request";

interface Parts {
  config: ChatCompletionsConfig;
  info: ModelInfo;
  target: Target;
  /** They carry the key, if there is one. */
  headers: HeaderFields;
  query?: Record<string, string>;
}

interface Stream {
  exchange: Exchange;
  response: IncomingMessage;
  reply: ReplyAssembler;
  onText(text: string): void;
}

/** A stream is whole once it has sent a finish reason or `[DONE]`; some servers send only one of them. */
async function readStream({ exchange, response, reply, onText }: Stream): Promise<void> {
  let isDone = false;
  const onEvent = (data: string, name: string): boolean => {
    isDone = data.startsWith("[DONE]");
    if (name === "error") throw Fault.reported(data);
    if (isDone || !data.trim()) return isDone;
    const chunk = parseJson(data);
    if (chunk === undefined) throw new Fault("cut", "a chunk was not JSON");
    exchange.progress();
    onText(reply.addChunk(chunk));
    return false;
  };
  try {
    await exchange.read(response, splitEvents(onEvent));
  } catch (error) {
    // After the finish reason, a broken connection costs only the token counts.
    if (!reply.isFinished && !isDone) throw error;
  }
  if (!reply.isFinished && !isDone) throw new Fault("cut", "its stream ended before the reply did");
}

/** OpenAI's chat completions, as spoken by OpenAI, Azure and the servers that imitate them. */
export function chatCompletions({ config, info, target, headers, query }: Parts): Protocol<ChatCompletionCreateParams> {
  const { address, model } = target;
  const origin = providerId(address, model);
  const search = query ? `?${new URLSearchParams(query)}` : "";
  let url: URL | undefined;
  return {
    config,
    info,
    target,
    shape: (request, habits) => toWireRequest(request, { config, info, habits, origin }),
    async send(body, exchange, onText) {
      url ??= new URL(`${address}/chat/completions${search}`);
      const response = await exchange.send({ url, headers, body: requestJson(body) });
      const reply = new ReplyAssembler(body.messages.some((message) => "reasoning_content" in message));
      // Some servers answer a request for a stream with one whole reply, or with an error.
      if (!body.stream || /json|html/.test(response.headers["content-type"] ?? "")) {
        const text = await exchange.text(response);
        if (!reply.addWhole(parseJson(text))) throw new Fault("foreign", text);
        return reply.finish();
      }
      await readStream({ exchange, response, reply, onText });
      return reply.finish();
    },
  };
}
