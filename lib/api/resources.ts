// The JSON of teams, sessions and runs. Other programs rely on these names.

import { z } from "zod";
import { RUN_SOURCES, RUN_STATUSES } from "@/db/schema/runs";
import type { ListedTeam } from "@/db/teams/team-list";
import type { StoredTeam } from "@/db/teams/teams";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { Component } from "@/lib/config/component";
import { messageSchema, tokenDetailsSchema } from "@/lib/protocol/messages";
import type { Run, Session, Team } from "@/lib/studio/views";
import { iso, timeSchema } from "./shapes";

const times = { createdAt: timeSchema, updatedAt: timeSchema };
const statusSchema = z.enum(RUN_STATUSES);

export const teamSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  revision: z.int(),
  damaged: z.boolean().describe("Its stored text cannot be read"),
  ...times,
  deletedAt: timeSchema.nullable(),
});

export function teamSummary(team: Team | StoredTeam | ListedTeam): z.input<typeof teamSummarySchema> {
  const { id, name, revision, createdAt, updatedAt } = team;
  const damaged = !("outline" in team ? team.outline : team.component);
  const deletedAt = "deletedAt" in team ? iso(team.deletedAt) : null;
  return { id, name, revision, damaged, createdAt: iso(createdAt), updatedAt: iso(updatedAt), deletedAt };
}

export const teamSchema = teamSummarySchema.extend({ component: jsonObjectSchema });

export function teamResource(team: Team): z.input<typeof teamSummarySchema> & { component: Component } {
  return { ...teamSummary(team), component: team.component };
}

export const sessionSchema = z.object({
  id: z.string(),
  teamId: z.string(),
  teamName: z.string(),
  teamRevision: z.int(),
  title: z.string().nullable(),
  inputs: jsonObjectSchema.describe("What it was given when it started, with the defaults"),
  status: statusSchema.nullable(),
  isWaiting: z.boolean(),
  forkedFrom: z.string().nullable(),
  evaluationId: z.string().nullable().describe("The evaluation or proof that it is a try of"),
  isProtected: z.boolean().describe("Its runs call no tool that may act on the world"),
  ...times,
});

export function sessionResource<Given extends Session>(
  session: Given,
): Omit<Given, keyof typeof times> & z.input<typeof sessionSchema> {
  return { ...session, createdAt: iso(session.createdAt), updatedAt: iso(session.updatedAt) };
}

export const replacementSchema = z.object({ cause: z.enum(["reset", "upload"]), at: z.int() });

export const originSchema = z.object({
  kind: z.enum(["fork", "retry", "copy"]),
  runId: z.string(),
  sessionId: z.string(),
  eventId: z.int(),
  inheritedUntil: z.int(),
});

export const spendingSchema = z.object({
  prompt_tokens: z.number(),
  completion_tokens: z.number(),
  token_details: tokenDetailsSchema
    .optional()
    .describe("Cached and thinking tokens, which the two counts include. A list leaves them out"),
  calls: z.int(),
  cost: z.number().optional().describe("US dollars. Absent when no call has a price"),
  unpriced_calls: z.int(),
  estimated_calls: z.int().optional().describe("The calls whose tokens and cost are estimates"),
});

export const inputsSchema = jsonObjectSchema
  .nullish()
  .transform((inputs) => inputs ?? undefined)
  .describe("Values for the inputs that the team declares");

export const allowSchema = z
  .array(z.string())
  .optional()
  .describe("For a caller that shows a review: the ids of the consent items that its user has just allowed");

/** What never changes of a run, so that a repeated request gets the same answer. */
export const startedRunSchema = z.object({
  id: z.string(),
  sessionId: z.string(),
  origin: originSchema.nullable(),
  teamRevision: z.int(),
  createdAt: timeSchema,
});

export function startedRun({ id, sessionId, origin, teamRevision, createdAt }: Run) {
  return { id, sessionId, origin, teamRevision, createdAt: iso(createdAt) };
}

export const runSummarySchema = startedRunSchema.extend({
  status: statusSchema,
  error: z.string().nullable(),
  pending: z.array(
    z.object({
      requestId: z.string(),
      agent: z.string(),
      kind: z.enum(["question", "approval", "result", "repeat"]),
      tool: z.object({ name: z.string(), call_id: z.string(), arguments: jsonObjectSchema }).optional(),
      deadline: timeSchema.optional(),
    }),
  ),
  isRetried: z.boolean(),
  source: z.enum(RUN_SOURCES),
  caller: z.string().describe("`owner`, or `key:` and the id of an API key"),
  usage: spendingSchema,
  startedAt: timeSchema.nullable(),
  endedAt: timeSchema.nullable(),
});

export function runSummary(run: Run) {
  const { status, outcome, pending, isRetried, source, caller, usage } = run;
  const [error, startedAt, endedAt] = [outcome?.error?.message ?? null, iso(run.startedAt), iso(run.endedAt)];
  return { ...startedRun(run), status, error, pending, isRetried, source, caller, usage, startedAt, endedAt };
}

export const taskResultSchema = z.object({ messages: z.array(messageSchema), stop_reason: z.string().nullable() });
