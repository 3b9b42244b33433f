import OpenAI from "openai";
import { TeamwrightError } from "@/lib/config/errors";
import { chosenAddress, OPENAI_URL, openAiModel } from "@/lib/config/kinds/models";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "../adapter";
import { explainFailure } from "./failure";
import { ReplyAssembler } from "./reply";
import { toWireRequest } from "./request";

export const createOpenAiAdapter: CreateModelAdapter = (client, { credentials }) => {
  const config = configOf(openAiModel, client);
  const baseURL = config.base_url || credentials.setting("OPENAI_BASE_URL") || OPENAI_URL;
  const key = credentials.key(config.api_key, { name: "OPENAI_API_KEY", address: chosenAddress(config.base_url) });
  if (key.value === undefined && baseURL === OPENAI_URL) {
    throw new TeamwrightError(
      "model_key",
      `${config.model} needs an OpenAI key; set OPENAI_API_KEY, or give the model a key or a base URL.`,
    );
  }
  const sdk = new OpenAI({
    baseURL,
    // The SDK insists on a key, and local servers want none.
    apiKey: key.value ?? "none",
    defaultHeaders: {
      ...(key.value === undefined && { Authorization: null }),
      ...credentials.expandAll(config.default_headers),
    },
    organization: config.organization,
    maxRetries: config.max_retries,
    timeout: config.timeout && Math.ceil(config.timeout * 1000),
  });
  return {
    async complete(request, { signal, onChunk }) {
      const body = toWireRequest(request, config);
      const reply = new ReplyAssembler();
      try {
        if (request.stream) {
          const stream_options = { include_usage: true, ...config.stream_options };
          const chunks = await sdk.chat.completions.create({ ...body, stream: true, stream_options }, { signal });
          for await (const chunk of chunks) reply.addChunk(chunk, onChunk);
        } else {
          reply.addWhole(await sdk.chat.completions.create(body, { signal }));
        }
        signal.throwIfAborted();
        return reply.finish();
      } catch (error) {
        signal.throwIfAborted();
        throw explainFailure(error, { model: config.model, address: baseURL, key });
      }
    },
  };
};
