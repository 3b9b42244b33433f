// Starting runs and steering them.
import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { budgetSchema } from "@/lib/config/budget";
import { taskSchema } from "@/lib/protocol/messages";
import { inputSchema } from "@/lib/protocol/run-events";
import { defineOperation } from "../operation";
import { allowSchema, inputsSchema, startedRun, startedRunSchema } from "../resources";
import { idAnswer, idInput, trustSchema } from "../shapes";

const NOT_AN_ID = "must be the SSE id of an event of this run";
const NOT_SERVED = "cannot be changed on a server of one team; leave it out";

const revisionSchema = z.int().positive().optional().describe("An earlier version of the team");

const taskInput = idInput.extend({
  task: taskSchema.nullish(),
  inputs: inputsSchema,
  budget: budgetSchema.optional(),
  revision: revisionSchema,
  allow: allowSchema,
});

const forkInput = idInput.extend({
  eventId: z.union([z.string().regex(/^\d{1,15}$/, NOT_AN_ID), z.int(NOT_AN_ID)], NOT_AN_ID),
  content: z.string().nullish().describe("Replaces that message's text"),
  component: jsonObjectSchema.nullish().describe("The team from there on"),
  teamId: z.string().optional().describe("A stored team to go on with, or whose consent `component` starts from"),
  revision: revisionSchema,
  inputs: inputsSchema,
  isProtected: z.boolean().optional().describe("From there on, no tool that may act on the world is called"),
  trust: trustSchema,
  allow: allowSchema,
});

export const startRun = defineOperation({
  summary: "Queue a run, and return at once. Without a task, the team resumes",
  permission: "runs.start",
  route: "POST /api/sessions/:id/runs",
  status: 201,
  upload: "form",
  isServed: true,
  input: taskInput,
  answer: startedRunSchema,
  handle: async ({ id, task, ...options }, { studio, files, ...requester }) =>
    startedRun(
      await studio.starter.start(
        { kind: "task", sessionId: id, task: task ?? undefined, files, ...options },
        requester,
      ),
    ),
});

export const startRunInNewSession = defineOperation({
  summary: "Open a session with a team, and queue its first run. A refusal leaves no session behind",
  permission: "runs.start",
  route: "POST /api/teams/:id/runs",
  status: 201,
  upload: "form",
  isServed: true,
  input: taskInput,
  answer: startedRunSchema,
  handle: async ({ id, task, ...options }, { studio, files, ...requester }) =>
    startedRun(
      await studio.starter.start({ kind: "task", teamId: id, task: task ?? undefined, files, ...options }, requester),
    ),
});

export const retryRun = defineOperation({
  summary: "Go on from the step at which a session's last run failed or was stopped",
  permission: "runs.start",
  route: "POST /api/runs/:id/retry",
  status: 201,
  ignoresBadBody: true,
  isServed: true,
  input: idInput.extend({ allow: allowSchema }),
  answer: startedRunSchema,
  handle: async ({ id, allow }, { studio, ...requester }) =>
    startedRun(await studio.starter.start({ kind: "retry", runId: id, allow }, requester)),
});

export const forkRun = defineOperation({
  summary: "A new run in a new session, the same up to and including one event",
  permission: "runs.start",
  route: "POST /api/runs/:id/fork",
  status: 201,
  isServed: true,
  input: forkInput,
  servedInput: forkInput.omit({ teamId: true, revision: true }).extend({ component: z.null(NOT_SERVED).optional() }),
  answer: startedRunSchema,
  async handle({ id, eventId, content, isProtected, ...team }, { studio, ...requester }) {
    const fork = {
      runId: id,
      eventId: Number(eventId),
      content: content ?? undefined,
      ...team,
      ...(isProtected && { protection: {} }),
    };
    return startedRun(await studio.starter.start({ kind: "fork", ...fork }, requester));
  },
});

export const answerRun = defineOperation({
  summary: "Answer a question with `content`, or an approval with `approve`",
  permission: "runs.answer",
  route: "POST /api/runs/:id/input",
  isServed: true,
  input: inputSchema.extend(idInput.shape).loose(),
  answer: idAnswer,
  async handle({ id, ...input }, { studio }) {
    await studio.runs.answer(id, input);
    return { id };
  },
});

export const stopRun = defineOperation({
  summary: "Stop a run. One that has ended stays as it is",
  permission: "runs.stop",
  route: "POST /api/runs/:id/stop",
  isServed: true,
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.runs.stop(id);
    return { id };
  },
});

export const countWorkers = defineOperation({
  summary: "How many workers are running. Null on SQLite, where the studio executes its runs itself",
  permission: "sessions.read",
  route: "GET /api/workers",
  input: z.object({}),
  answer: z.object({ workers: z.int().nullable() }),
  handle: async (_input, { studio }) => ({ workers: await studio.runs.countWorkers() }),
});
