import OpenAI from "openai";
import { z } from "zod";
import type { Embedding } from "@/lib/config/embedding";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/config/errors";
import { referenceTo } from "@/lib/config/references";
import type { Credentials } from "@/lib/security/credentials";
import { type Embedder, normalised } from "./embedder";

const OPENAI_ADDRESS = "https://api.openai.com/v1";
const answerSchema = z.object({
  data: z.array(z.object({ index: z.number().default(0), embedding: z.array(z.number()).min(1) })),
});

function explain(error: unknown): string {
  if (error instanceof z.ZodError) return "did not answer with one embedding for each text; check its address";
  if (!(error instanceof OpenAI.APIError) || !error.status)
    return `could not be reached (${systemCodeOf(error) ?? messageOf(error)}); check that it is running`;
  if (error.status === 401) return "wants a valid API key; name the secret that holds one";
  return `refused the request (${error.message.slice(0, 200)}); check the model's name`;
}

/** An OpenAI-compatible `/embeddings`. OPENAI_API_KEY goes unasked only to OpenAI or to OPENAI_BASE_URL. */
export function endpointEmbedder(
  { model, base_url, secret }: Extract<Embedding, { type: "openai" }>,
  credentials: Credentials,
): Embedder {
  const baseURL = base_url || credentials.setting("OPENAI_BASE_URL") || OPENAI_ADDRESS;
  const address = baseURL.replace(/\/+$/, "") === OPENAI_ADDRESS ? undefined : baseURL;
  const { value: key } = credentials.key(secret && referenceTo(secret), { name: "OPENAI_API_KEY", address });
  const client = new OpenAI({
    baseURL,
    apiKey: key ?? "none",
    organization: null,
    project: null,
    ...(!key && { defaultHeaders: { Authorization: null } }),
  });
  return {
    batchSize: 32,
    async embed(input, { isUrgent, signal }) {
      // The SDK leaves its listeners on the signal that it is given.
      const patience = {
        signal: AbortSignal.any([signal]),
        timeout: isUrgent ? 20_000 : 120_000,
        maxRetries: isUrgent ? 1 : 4,
      };
      try {
        const answer = await client.embeddings.create({ model, input, encoding_format: "float" }, patience);
        const { data } = answerSchema.refine((parsed) => parsed.data.length === input.length).parse(answer);
        return data
          .sort((left, right) => left.index - right.index)
          .map(({ embedding }) => normalised(Float32Array.from(embedding)));
      } catch (error) {
        signal.throwIfAborted();
        const message = `The embedding server at ${new URL(baseURL).host} ${explain(error)}.`;
        throw new TeamwrightError("unavailable", credentials.redactor.text(message));
      }
    },
  };
}
