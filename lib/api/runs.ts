// Starting runs and steering them.
import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { budgetSchema } from "@/lib/config/budget";
import { consentRequired } from "@/lib/config/consent/consent-required";
import { taskSchema } from "@/lib/protocol/messages";
import { inputSchema } from "@/lib/protocol/run-events";
import { defineRoute, type Route } from "./route";
import { idAnswer, trustSchema } from "./shapes";
import { isForm, readForm } from "./transfer";

const NOT_AN_ID = "must be the SSE id of an event of this run";

const forkSchema = z.object({
  eventId: z.union([z.string().regex(/^\d{1,15}$/, NOT_AN_ID), z.int(NOT_AN_ID)], NOT_AN_ID),
  content: z.string().nullish().describe("Replaces that message's text"),
  component: jsonObjectSchema.nullish().describe("The team from there on"),
  trust: trustSchema,
});

const newRunSchema = idAnswer.extend({ sessionId: z.string() });

export const runRoutes: Route[] = [
  defineRoute({
    method: "POST",
    path: "/api/sessions/:id/runs",
    name: "startRun",
    summary: "Queue a run, and return at once. Without a task, the team resumes",
    body: z.object({
      task: taskSchema.nullish(),
      budget: budgetSchema.optional(),
      revision: z.int().positive().optional().describe("An earlier version of the team"),
    }),
    takesForm: true,
    answer: idAnswer,
    status: 201,
    isServed: true,
    async handle({ studio: { runs, attachments }, params: { id }, body: { task, ...options }, request }) {
      if (!isForm(request)) return { id: await runs.start(id, task ?? undefined, options) };
      const { typed, files } = await readForm(request);
      return { id: await runs.start(id, await attachments.task(id, typed, files)) };
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/runs/:id/input",
    name: "answerRun",
    summary: "Answer a question with `content`, or an approval with `approve`",
    body: inputSchema,
    answer: idAnswer,
    isServed: true,
    async handle({ studio, params, body }) {
      await studio.runs.answer(params.id, body);
      return params;
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/runs/:id/stop",
    name: "stopRun",
    summary: "Stop a run. One that has ended stays as it is",
    answer: idAnswer,
    isServed: true,
    async handle({ studio, params }) {
      await studio.runs.stop(params.id);
      return params;
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/runs/:id/retry",
    name: "retryRun",
    summary: "Go on from the step at which a session's last run failed or was stopped",
    answer: newRunSchema,
    status: 201,
    isServed: true,
    handle: ({ studio, params }) => studio.forks.retry(params.id),
  }),
  defineRoute({
    method: "POST",
    path: "/api/runs/:id/fork",
    name: "forkRun",
    summary: "A new run in a new session, the same up to and including one event",
    body: forkSchema,
    servedBody: forkSchema.extend({
      component: z.null("cannot be changed on a server of one team; leave it out").optional(),
    }),
    answer: newRunSchema,
    status: 201,
    isServed: true,
    async handle({ studio, params, body: { eventId, content, component, trust } }) {
      const forked = await studio.forks.fork(params.id, {
        eventId: Number(eventId),
        content: content ?? undefined,
        next: component ? { document: component, grant: trust ? "everything" : "endpoints" } : undefined,
      });
      if ("review" in forked) throw consentRequired(forked.review, 'fork with "trust": true');
      return forked;
    },
  }),
];
