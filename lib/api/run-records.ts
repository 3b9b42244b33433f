// Reading what runs have done.
import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { createResultSchema, llmMessageSchema, tokenDetailsSchema } from "@/lib/protocol/messages";
import { EventStream, frame } from "./event-stream";
import { pageOf, pageQuery, parse } from "./request";
import { runSummary, runSummarySchema, taskResultSchema } from "./resources";
import { defineRoute, type Route } from "./route";
import { pageSchema } from "./shapes";

const spendingSchema = z.object({
  prompt_tokens: z.number(),
  completion_tokens: z.number(),
  token_details: tokenDetailsSchema.optional().describe("Cached and thinking tokens, which the two counts include"),
  calls: z.int(),
  cost: z.number().optional().describe("US dollars. Absent when no call has a price"),
  unpriced_calls: z.int(),
});

const positionSchema = z.string().regex(/^\d{0,15}$/, "must be the id of an event of this run");
const headersSchema = z.object({ "Last-Event-ID": positionSchema });

export const runRecordRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id/runs",
    name: "listRuns",
    summary: "A session's runs, newest first, without their results",
    query: pageQuery,
    answer: pageSchema(runSummarySchema),
    isServed: true,
    async handle({ studio, params, query }) {
      const { items, next } = await studio.runs.list(params.id, pageOf(query));
      return { items: items.map(runSummary), next };
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/runs/:id",
    name: "getRun",
    summary: "A run with its result and what it took",
    answer: runSummarySchema.extend({
      result: taskResultSchema.nullable(),
      usage: spendingSchema,
      inheritedUsage: spendingSchema,
    }),
    isServed: true,
    async handle({ studio: { runs }, params }) {
      const run = await runs.get(params.id);
      return { ...runSummary(run), ...(await runs.report(run)) };
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/runs/:id/events",
    name: "watchRun",
    summary: "A run's events from the start, or after Last-Event-ID, until it ends",
    query: z.object({
      after: positionSchema.default("").describe("Stands in for the header, which an EventSource cannot set at first"),
      follow: z.string().optional().describe("`false` closes the stream once it has caught up"),
    }),
    sends: ["text/event-stream"],
    isServed: true,
    async handle({ studio: { runs }, params, query, request }) {
      const headers = parse(headersSchema, { "Last-Event-ID": request.headers.get("last-event-id") ?? query.after });
      const [run, after] = [await runs.get(params.id), Number(headers["Last-Event-ID"])];
      return new EventStream(async function* (signal) {
        for await (const batch of runs.watch(run, { after, follow: query.follow !== "false", signal }))
          yield batch.map(({ seq, event }) => frame(event, seq)).join("");
      });
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/runs/:id/model-call",
    name: "getModelCall",
    summary: "What a model call sent and received",
    query: z.object({ call: z.string().describe("From its ModelCallStarted event") }),
    answer: z.object({
      request: z.object({ messages: z.array(llmMessageSchema), tools: z.array(jsonObjectSchema) }),
      sent: z.unknown().describe("The body that the provider got"),
      result: createResultSchema.nullable(),
    }),
    isServed: true,
    handle: ({ studio, params, query }) => studio.runs.modelCall(params.id, query.call),
  }),
  defineRoute({
    method: "GET",
    path: "/api/runs/:id/team",
    name: "getRunTeam",
    summary: "The team that a run pinned, with its defaults written out",
    answer: z.object({ teamId: z.string(), revision: z.int(), component: jsonObjectSchema }),
    isServed: true,
    async handle({ studio: { runs, sessions }, params: { id } }) {
      const { sessionId, teamRevision: revision } = await runs.get(id);
      return { teamId: (await sessions.get(sessionId)).teamId, revision, component: (await runs.input(id)).team };
    },
  }),
];
