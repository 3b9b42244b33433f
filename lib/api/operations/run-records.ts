// Reading what runs have done.

import { z } from "zod";
import { listAllRuns } from "@/db/runs/run-list";
import { RUN_SOURCES, RUN_STATUSES } from "@/db/schema/runs";
import { baseName } from "@/lib/base/file-reference";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { createResultSchema, llmMessageSchema, taskSchema } from "@/lib/protocol/messages";
import { EventStream, frames } from "../http/event-stream";
import { fileResponse } from "../http/files";
import { parse } from "../http/request";
import { defineOperation } from "../operation";
import { runSummary, runSummarySchema, spendingSchema, taskResultSchema } from "../resources";
import { idInput, pageInput, pageOf, pageSchema } from "../shapes";

const positionSchema = z.string().regex(/^\d{0,15}$/, "must be the id of an event of this run");
const headersSchema = z.object({ "Last-Event-ID": positionSchema });

export const listRuns = defineOperation({
  summary: "A session's runs, newest first, without their results",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/runs",
  isServed: true,
  input: pageInput.extend(idInput.shape),
  answer: pageSchema(runSummarySchema),
  async handle({ id, ...paging }, { studio }) {
    const { items, next } = await studio.runs.list(id, pageOf(paging));
    return { items: items.map(runSummary), next };
  },
});

export const listRunsOfStudio = defineOperation({
  summary: "The runs of all sessions, newest first, without their results",
  permission: "sessions.read",
  route: "GET /api/runs",
  input: pageInput.extend({
    teamId: z.string().optional(),
    status: z.enum(RUN_STATUSES).optional(),
    source: z.enum(RUN_SOURCES).optional(),
  }),
  answer: pageSchema(runSummarySchema.extend({ teamId: z.string() })),
  async handle({ teamId, status, source, ...paging }, { studio }) {
    const { items, next } = await listAllRuns(studio.database, { teamId, status, source }, pageOf(paging));
    return { items: items.map((run) => ({ ...runSummary(run), teamId: run.teamId })), next };
  },
});

export const getRun = defineOperation({
  summary: "A run with its result and what it took",
  permission: "sessions.read",
  route: "GET /api/runs/:id",
  isServed: true,
  input: idInput,
  answer: runSummarySchema.extend({
    result: taskResultSchema.nullable(),
    answer: z.string().nullable().describe("The text that /v1/chat/completions would give. Null without a result"),
    stopDetail: z.string().nullable().describe("The edges that did not match, when that ended a graph"),
    release: z.int().nullable().describe("The number of the release that ran. Null for a team that has none"),
    inheritedUsage: spendingSchema,
  }),
  async handle({ id }, { studio: { runs } }) {
    const run = await runs.get(id);
    return { ...runSummary(run), release: null, ...(await runs.report(run)) };
  },
});

export const watchRun = defineOperation({
  summary: "A run's events from the start, or after Last-Event-ID, until it ends",
  permission: "sessions.read",
  route: "GET /api/runs/:id/events",
  isServed: true,
  input: idInput.extend({
    after: positionSchema.default("").describe("Stands in for the header, which an EventSource cannot set at first"),
    follow: z.string().optional().describe("`false` closes the stream once it has caught up"),
  }),
  sends: ["text/event-stream"],
  async handle(input, { studio: { runs }, request }) {
    const headers = parse(headersSchema, { "Last-Event-ID": request().headers.get("last-event-id") ?? input.after });
    const [run, after] = [await runs.get(input.id), Number(headers["Last-Event-ID"])];
    return new EventStream(async function* (signal) {
      for await (const batch of runs.watch(run, { after, follow: input.follow !== "false", signal }))
        yield* frames(batch);
    });
  },
});

export const getModelCall = defineOperation({
  summary: "What a model call sent and received",
  permission: "sessions.read",
  route: "GET /api/runs/:id/model-call",
  isServed: true,
  input: idInput.extend({ call: z.string().describe("From its ModelCallStarted event") }),
  answer: z.object({
    request: z.object({ messages: z.array(llmMessageSchema), tools: z.array(jsonObjectSchema) }),
    sent: z.unknown().describe("The body that the provider got"),
    result: createResultSchema.nullable(),
  }),
  handle: ({ id, call }, { studio }) => studio.runs.modelCall(id, call),
});

export const getRunTask = defineOperation({
  summary: "The task that a run was started with, which can be read while it is queued",
  permission: "sessions.read",
  route: "GET /api/runs/:id/task",
  isServed: true,
  input: idInput,
  answer: z.object({ task: taskSchema.nullable().describe("Null for a run in which the team resumes") }),
  handle: async ({ id }, { studio }) => ({ task: (await studio.runs.input(id)).task ?? null }),
});

const placeSchema = z.coerce.number<number>().int().min(0).max(1_000_000_000);

export const getRunFile = defineOperation({
  summary: "A file that a tool made, as it was then",
  permission: "sessions.read",
  route: "GET /api/runs/:id/files",
  isServed: true,
  input: idInput.extend({
    event: placeSchema.describe("The id of its ToolCallFinished event"),
    index: placeSchema.default(0).describe("Its place among that event's files"),
  }),
  sends: ["application/octet-stream"],
  async handle({ id, event, index }, { studio }) {
    const { name, data } = await studio.runs.file(id, event, index);
    return fileResponse(baseName(name), Buffer.from(data, "base64"));
  },
});

export const getRunTeam = defineOperation({
  summary: "The team that a run pinned, with its defaults written out",
  permission: "teams.read",
  route: "GET /api/runs/:id/team",
  isServed: true,
  input: idInput,
  answer: z.object({ teamId: z.string(), revision: z.int(), component: jsonObjectSchema }),
  async handle({ id }, { studio: { runs, sessions } }) {
    const { sessionId, teamRevision: revision } = await runs.get(id);
    return { teamId: (await sessions.get(sessionId)).teamId, revision, component: (await runs.input(id)).team };
  },
});
