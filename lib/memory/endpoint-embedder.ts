import OpenAI from "openai";
import { z } from "zod";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { withoutEndSlashes } from "@/lib/base/web-address";
import type { Embedding } from "@/lib/config/connections/embedding";
import { withoutRequestPath } from "@/lib/config/kinds/models/fields";
import { referenceTo } from "@/lib/config/secrets/references";
import type { Credentials } from "@/lib/security/credentials";
import { networkFailureIn } from "@/lib/security/outbound/failures";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import { type Embedder, type EmbedOptions, normalised, RefusedText } from "./embedder";

const OPENAI_ADDRESS = "https://api.openai.com/v1";
const BATCH_SIZE = 32;
/** How servers refuse too many texts or tokens. Their words differ, and llama.cpp's status is 500. */
const REFUSALS = [400, 413, 422];
const SAYS_TOO_LARGE = /batch|too (large|many|long)/i;
/** How a server fails on one text, as Ollama does, or a firewall in front of it. They may also fail on every text. */
const FAILURES = [403, 500];
const HARMLESS_TEXT = "Hello.";
const answerSchema = z.object({
  data: z.array(z.object({ index: z.number().default(0), embedding: z.array(z.number()).min(1) })),
});

/** The batch size that each address and model last took. An embedder lives for only one batch. */
const acceptedSizes = new Map<string, number>();

function maySucceedWithFewer(error: unknown): boolean {
  if (!(error instanceof OpenAI.APIError) || !error.status) return false;
  return REFUSALS.includes(error.status) || (error.status >= 500 && SAYS_TOO_LARGE.test(error.message));
}

function mayBeOneText(error: unknown): boolean {
  return error instanceof OpenAI.APIError && FAILURES.includes(error.status ?? 0);
}

/** The usual mistakes are a missing `/v1`, and the whole path of a request. */
function addressAdvice(address: string): string {
  const written = withoutEndSlashes(address);
  const base = withoutRequestPath(written, "openai") ?? written;
  const likely = /\/v\d/.test(new URL(base).pathname) ? base : `${base}/v1`;
  return likely === written ? "check its address" : `check its address, which is probably ${likely}`;
}

function explain(error: unknown, address: string): string {
  if (error instanceof z.ZodError) return `did not answer with one embedding for each text; ${addressAdvice(address)}`;
  const networkFailure = networkFailureIn(error);
  if (networkFailure) return `could not be reached. ${networkFailure.message.replace(/\.$/, "")}`;
  if (!(error instanceof OpenAI.APIError) || !error.status)
    return `could not be reached (${systemCodeOf(error) ?? messageOf(error)}); check that it is running`;
  if (error.status === 401) return "wants a valid API key; name the secret that holds one";
  const words = error.message.slice(0, 200);
  // A server that has the path and lacks the model also answers 404, but says so.
  if (/\bmodel/i.test(words)) return `refused the request (${words}); check the model's name`;
  if ([404, 405].includes(error.status))
    return `has nothing at that path (status ${error.status}); ${addressAdvice(address)}`;
  return `refused the request (${words}); check ${error.status === 403 ? "its key" : "that server and the model's name"}`;
}

/** An OpenAI-compatible `/embeddings`. OPENAI_API_KEY goes unasked only to OpenAI or to OPENAI_BASE_URL. */
export function endpointEmbedder(
  { model, base_url, secret }: Extract<Embedding, { type: "openai" }>,
  credentials: Credentials,
): Embedder {
  const baseURL = base_url || credentials.setting("OPENAI_BASE_URL") || OPENAI_ADDRESS;
  const address = withoutEndSlashes(baseURL) === OPENAI_ADDRESS ? undefined : baseURL;
  const { value: key } = credentials.key(secret && referenceTo(secret), { name: "OPENAI_API_KEY", address });
  const client = new OpenAI({
    baseURL,
    apiKey: key ?? "none",
    organization: null,
    project: null,
    fetch: outboundFetch,
    ...(!key && { defaultHeaders: { Authorization: null } }),
  });
  const endpoint = `${baseURL} ${model}`;

  async function request(
    input: string[],
    { isUrgent, signal }: EmbedOptions,
    maxRetries = isUrgent ? 1 : 4,
  ): Promise<Float32Array[]> {
    const answer = await client.embeddings.create(
      { model, input, encoding_format: "float" },
      // The SDK leaves its listeners on the signal that it is given.
      { signal: AbortSignal.any([signal]), timeout: isUrgent ? 20_000 : 120_000, maxRetries },
    );
    const { data } = answerSchema.refine((parsed) => parsed.data.length === input.length).parse(answer);
    return data
      .sort((left, right) => left.index - right.index)
      .map(({ embedding }) => normalised(Float32Array.from(embedding)));
  }

  /** Whether the server takes any text at all. */
  function isWorking(options: EmbedOptions): Promise<boolean> {
    return request([HARMLESS_TEXT], options, 0).then(
      () => true,
      () => false,
    );
  }

  function refusal(error: unknown, vectors: Float32Array[]): RefusedText {
    const reason = credentials.redactor.text(messageOf(error)).slice(0, 200).replaceAll("\0", "");
    return new RefusedText(
      `The embedding server at ${new URL(baseURL).host} refused the text (${reason}).`,
      reason,
      vectors,
    );
  }

  /** Halves a batch that is refused. The size is kept only if all goes through, since a refusal may have another cause. */
  async function inBatches(texts: string[], options: EmbedOptions): Promise<Float32Array[]> {
    const vectors: Float32Array[] = [];
    let size = acceptedSizes.get(endpoint) ?? BATCH_SIZE;
    let isOneByOne = false;
    while (vectors.length < texts.length) {
      const batch = texts.slice(vectors.length, vectors.length + (isOneByOne ? 1 : size));
      try {
        vectors.push(...(await request(batch, options)));
      } catch (error) {
        const isRefusal = maySucceedWithFewer(error);
        if (isRefusal && batch.length > 1) size = Math.ceil(batch.length / 2);
        else if (!(isRefusal || mayBeOneText(error)) || !(await isWorking(options))) throw error;
        else if (batch.length === 1) throw refusal(error, vectors);
        else isOneByOne = true;
      }
    }
    acceptedSizes.set(endpoint, size);
    return vectors;
  }

  return {
    batchSize: BATCH_SIZE,
    embed: (texts, options) =>
      inBatches(texts, options).catch((error: unknown) => {
        options.signal.throwIfAborted();
        if (error instanceof RefusedText) throw error;
        const message = `The embedding server at ${new URL(baseURL).host} ${explain(error, baseURL)}.`;
        throw new TeamwrightError("unavailable", credentials.redactor.text(message));
      }),
  };
}
