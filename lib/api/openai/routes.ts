// Each team as a model, for OpenAI's clients. Sampling settings and tools are the team's, so a request's are ignored.
import { z } from "zod";
import { isTeamwrightError } from "@/lib/base/errors";
import type { Usage } from "@/lib/protocol/messages";
import type { Studio } from "@/lib/studio/studio";
import type { Listing } from "@/lib/studio/teams/directory";
import { type Answer, answerOf, type Delta, wholeAnswer } from "../answer";
import { Errand } from "../errand";
import { EventStream, frame } from "../event-stream";
import { openAiError } from "../failure";
import { publicFailure } from "../request";
import { defineRoute, type Route } from "../route";
import { chatEntrySchema, readConversation } from "./messages";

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

function withTotal(usage: Usage): z.input<typeof usageSchema> {
  return { ...usage, total_tokens: usage.prompt_tokens + usage.completion_tokens };
}

function findModel(studio: Studio, name: string): Promise<Listing | Response> {
  return studio.directory.get(name).catch((error: unknown) => {
    if (!isTeamwrightError(error) || error.code !== "not_found") throw error;
    return Response.json(openAiError({ code: "model_not_found", message: error.message }), { status: 404 });
  });
}

interface Streamed {
  errand: Errand;
  answer: Answer;
  head: object;
  includesUsage: boolean;
}

async function* chunks({ errand, answer, head, includesUsage }: Streamed, signal: AbortSignal): AsyncGenerator<string> {
  const chunk = (fields: object): string => frame({ ...head, object: "chat.completion.chunk", ...fields });
  const delta = (fields: (Delta & { role?: string }) | undefined, finish_reason: "stop" | null = null): string =>
    fields ? chunk({ choices: [{ index: 0, delta: fields, logprobs: null, finish_reason }] }) : "";
  try {
    let opening = delta({ role: "assistant", content: "" });
    for await (const events of errand.follow(signal)) {
      yield opening + events.map((event) => delta(answer.add(event))).join("");
      opening = "";
    }
    const usage = includesUsage ? chunk({ choices: [], usage: withTotal(errand.usage) }) : "";
    yield `${delta(answer.end())}${delta({}, "stop")}${usage}data: [DONE]\n\n`;
  } catch (error) {
    yield frame(openAiError(publicFailure(error)));
  }
}

export const openAiRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/v1/models",
    name: "listModels",
    summary: "The teams, as OpenAI models",
    answer: z.object({ object: z.literal("list"), data: z.array(modelSchema) }),
    isServed: true,
    handle: async ({ studio }) => ({ object: "list" as const, data: (await studio.directory.list()).map(toModel) }),
  }),
  defineRoute({
    method: "GET",
    path: "/v1/models/:model",
    name: "getModel",
    summary: "One team, as an OpenAI model",
    answer: modelSchema,
    isServed: true,
    async handle({ studio, params }) {
      const found = await findModel(studio, params.model);
      return found instanceof Response ? found : toModel(found);
    },
  }),
  defineRoute({
    method: "POST",
    path: "/v1/chat/completions",
    name: "createChatCompletion",
    summary: "Run a team on the last message, with the others as its history",
    body: requestSchema,
    answer: completionSchema,
    sends: ["text/event-stream"],
    isServed: true,
    async handle({ studio, body, request }) {
      const found = await findModel(studio, body.model);
      if (found instanceof Response) return found;
      const { task, history } = readConversation(body.messages);
      const team = await studio.teams.get(found.id);
      const errand = await Errand.start(studio, team, task, history);
      const head = { id: `chatcmpl-${errand.runId}`, created: seconds(Date.now()), model: body.model };
      if (body.stream) {
        const includesUsage = body.stream_options?.include_usage ?? false;
        return new EventStream((signal) =>
          chunks({ errand, answer: answerOf(team.component, true), head, includesUsage }, signal),
        );
      }
      const content = await wholeAnswer(team.component, errand.follow(request.signal));
      const message = { role: "assistant", content, refusal: null } as const;
      const choice = { index: 0, message, logprobs: null, finish_reason: "stop" } as const;
      return { ...head, object: "chat.completion" as const, choices: [choice], usage: withTotal(errand.usage) };
    },
  }),
];
