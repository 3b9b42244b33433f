// Each team as a model, for OpenAI's clients. Sampling settings and tools are the team's, so a request's are ignored.
import { z } from "zod";
import { isTeamwrightError } from "@/lib/base/errors";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { Usage } from "@/lib/protocol/messages";
import type { Studio } from "@/lib/studio/studio";
import type { Listing } from "@/lib/studio/teams/directory";
import { EventStream, frames } from "../http/event-stream";
import { openAiError } from "../http/failure";
import { publicFailure } from "../http/request";
import { slowJson } from "../http/slow-json";
import { type Ending, OneShotRun } from "../one-shot-run";
import { chatEntrySchema, readConversation } from "../openai-messages";
import { defineOperation } from "../operation";
import { noInput } from "../shapes";

const modelSchema = z.object({ id: z.string(), object: z.literal("model"), created: z.int(), owned_by: z.string() });

const requestSchema = z.object({
  model: z.string().describe("The team's name"),
  messages: z.array(chatEntrySchema).min(1),
  metadata: jsonObjectSchema.nullish().catch(null).describe("The team's inputs. Other keys are ignored"),
  stream: z.boolean().nullish(),
  stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
  n: z.literal(1, "must be 1, since a team gives one answer; send a request for each").nullish(),
});

const usageSchema = z.object({ prompt_tokens: z.number(), completion_tokens: z.number(), total_tokens: z.number() });

const completionSchema = z.object({
  id: z.string().describe("`chatcmpl-` and the run's id"),
  object: z.literal("chat.completion"),
  created: z.int(),
  model: z.string(),
  choices: z.array(
    z.object({
      index: z.int(),
      message: z.object({ role: z.literal("assistant"), content: z.string(), refusal: z.null() }),
      logprobs: z.null(),
      finish_reason: z.enum(["stop", "length", "content_filter"]),
      stop_reason: z
        .string()
        .optional()
        .describe("Why the answer is cut short or missing, or which edges of a graph did not match"),
    }),
  ),
  usage: usageSchema,
});

const seconds = (time: number): number => Math.floor(time / 1000);

function toModel({ model, createdAt }: Listing): z.input<typeof modelSchema> {
  return { id: model, object: "model", created: seconds(createdAt), owned_by: "teamwright" };
}

function withTotal({ prompt_tokens, completion_tokens }: Usage): z.input<typeof usageSchema> {
  return { prompt_tokens, completion_tokens, total_tokens: prompt_tokens + completion_tokens };
}

function findModel(studio: Studio, name: string): Promise<Listing | Response> {
  return studio.directory.get(name).catch((error: unknown) => {
    if (!isTeamwrightError(error) || error.code !== "not_found") throw error;
    return Response.json(openAiError({ code: "model_not_found", message: error.message }), { status: 404 });
  });
}

function finishOf({ cut, caveat }: Ending) {
  const why = cut ?? caveat;
  return { finish_reason: cut?.reason ?? ("stop" as const), ...(why && { stop_reason: why.message }) };
}

/** How often OpenAI's own clients have sent this request before. */
function retryCountOf({ headers }: Request): number | undefined {
  const count = headers.get("x-stainless-retry-count") ?? "";
  return /^\d{1,3}$/.test(count) ? Number(count) : undefined;
}

interface Streamed {
  run: OneShotRun;
  head: object;
  includesUsage: boolean;
}

async function* chunks({ run, head, includesUsage }: Streamed, signal: AbortSignal): AsyncGenerator<string> {
  const chunk = (fields: object) => ({ event: { ...head, object: "chat.completion.chunk", ...fields } });
  const choice = (delta: object, finish: object = { finish_reason: null }) =>
    chunk({ choices: [{ index: 0, delta, logprobs: null, ...finish }] });
  try {
    const opening = [choice({ role: "assistant", content: "" })];
    for await (const { deltas, ending } of run.follow(signal)) {
      yield* frames([...opening.splice(0), ...deltas.map((delta) => choice(delta))]);
      if (!ending) continue;
      const usage = includesUsage ? [chunk({ choices: [], usage: withTotal(ending.usage) })] : [];
      yield* frames([choice({}, finishOf(ending)), ...usage]);
      yield "data: [DONE]\n\n";
    }
  } catch (error) {
    yield* frames([{ event: openAiError(publicFailure(error)) }]);
  }
}

export const listModels = defineOperation({
  summary: "The teams, as OpenAI models",
  permission: "teams.read",
  route: "GET /v1/models",
  isServed: true,
  input: noInput,
  answer: z.object({ object: z.literal("list"), data: z.array(modelSchema) }),
  handle: async (_, { studio }) => ({ object: "list" as const, data: (await studio.directory.list()).map(toModel) }),
});

export const getModel = defineOperation({
  summary: "One team, as an OpenAI model",
  permission: "teams.read",
  route: "GET /v1/models/:model",
  isServed: true,
  input: z.object({ model: z.string() }),
  answer: modelSchema,
  async handle({ model }, { studio }) {
    const found = await findModel(studio, model);
    return found instanceof Response ? found : toModel(found);
  },
});

export const createChatCompletion = defineOperation({
  summary: "Run a team on the last message, with the others as its history",
  permission: "runs.start",
  route: "POST /v1/chat/completions",
  isServed: true,
  input: requestSchema,
  answer: completionSchema,
  sends: ["text/event-stream"],
  async handle({ model, messages, metadata, stream, stream_options }, context) {
    const { studio, request } = context;
    const found = await findModel(studio, model);
    if (found instanceof Response) return found;
    const { task: message, history } = readConversation(messages);
    // A stream's headers are sent at once, and after them no client tries again.
    const delivery = stream ? { isAnswerStreamed: true as const } : { retryCount: retryCountOf(request()) };
    const run = await OneShotRun.start({ teamId: found.id, message, history, values: metadata, ...delivery }, context);
    const head = { id: `chatcmpl-${run.id}`, created: seconds(Date.now()), model };
    if (stream) {
      const includesUsage = stream_options?.include_usage ?? false;
      return new EventStream((signal) => chunks({ run, head, includesUsage }, signal));
    }
    const completion = run.finish(request().signal).then(({ answer, ...ending }) => {
      const reply = { role: "assistant", content: answer, refusal: null } as const;
      const choice = { index: 0, message: reply, logprobs: null, ...finishOf(ending) };
      return { ...head, object: "chat.completion" as const, choices: [choice], usage: withTotal(ending.usage) };
    });
    return slowJson(completion, {
      silentMs: run.hasOutlastedClient ? 0 : undefined,
      headers: { "x-request-id": run.id },
      onLateFailure: () => run.expectRetry(),
    });
  },
});
