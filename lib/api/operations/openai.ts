// Each team as a model, for OpenAI's clients. Sampling settings and tools are the team's, so a request's are ignored.
import { z } from "zod";
import { isTeamwrightError } from "@/lib/base/errors";
import type { Usage } from "@/lib/protocol/messages";
import type { StoredEvent } from "@/lib/protocol/run-events";
import { spendingOf } from "@/lib/protocol/spending";
import { type Answer, answerOf, type Delta } from "@/lib/studio/runs/answer";
import type { Studio } from "@/lib/studio/studio";
import type { Listing } from "@/lib/studio/teams/directory";
import { EventStream, frame } from "../http/event-stream";
import { openAiError } from "../http/failure";
import { publicFailure } from "../http/request";
import { OneShotRun } from "../one-shot-run";
import { chatEntrySchema, readConversation } from "../openai-messages";
import { defineOperation } from "../operation";
import { noInput } from "../shapes";

const modelSchema = z.object({ id: z.string(), object: z.literal("model"), created: z.int(), owned_by: z.string() });

const requestSchema = z.object({
  model: z.string().describe("The team's name"),
  messages: z.array(chatEntrySchema).min(1),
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
      finish_reason: z.literal("stop"),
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

interface Streamed {
  run: OneShotRun;
  answer: Answer;
  head: object;
  includesUsage: boolean;
}

async function* chunks({ run, answer, head, includesUsage }: Streamed, signal: AbortSignal): AsyncGenerator<string> {
  const chunk = (fields: object): string => frame({ ...head, object: "chat.completion.chunk", ...fields });
  const delta = (fields: (Delta & { role?: string }) | undefined, finish_reason: "stop" | null = null): string =>
    fields ? chunk({ choices: [{ index: 0, delta: fields, logprobs: null, finish_reason }] }) : "";
  try {
    let opening = delta({ role: "assistant", content: "" });
    const calls: StoredEvent[] = [];
    for await (const events of run.follow(signal)) {
      calls.push(...events.filter((event) => event.type === "ModelCallFinished"));
      yield opening + events.map((event) => delta(answer.add(event))).join("");
      opening = "";
    }
    const usage = includesUsage ? chunk({ choices: [], usage: withTotal(spendingOf(calls)) }) : "";
    yield `${delta(answer.end())}${delta({}, "stop")}${usage}data: [DONE]\n\n`;
  } catch (error) {
    yield frame(openAiError(publicFailure(error)));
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
  async handle({ model, messages, stream, stream_options }, context) {
    const { studio, request } = context;
    const found = await findModel(studio, model);
    if (found instanceof Response) return found;
    const { task: message, history } = readConversation(messages);
    const run = await OneShotRun.start({ teamId: found.id, message, history }, context);
    const head = { id: `chatcmpl-${run.id}`, created: seconds(Date.now()), model };
    if (stream) {
      const answer = answerOf((await studio.runs.input(run.id)).team, true);
      const includesUsage = stream_options?.include_usage ?? false;
      return new EventStream((signal) => chunks({ run, answer, head, includesUsage }, signal));
    }
    const { answer, usage } = await run.finish(request().signal);
    const reply = { role: "assistant", content: answer ?? "", refusal: null } as const;
    const choice = { index: 0, message: reply, logprobs: null, finish_reason: "stop" } as const;
    return { ...head, object: "chat.completion" as const, choices: [choice], usage: withTotal(usage) };
  },
});
