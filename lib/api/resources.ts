// The JSON of teams, sessions and runs. Other programs rely on these names.
import { z } from "zod";
import { RUN_STATUSES } from "@/db/schema/runs";
import type { StoredTeam } from "@/db/teams/teams";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { messageSchema } from "@/lib/protocol/messages";
import type { Run, Session } from "@/lib/studio/views";
import { iso, timeSchema } from "./shapes";

const times = { createdAt: timeSchema, updatedAt: timeSchema };
const statusSchema = z.enum(RUN_STATUSES);

export const teamSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  revision: z.int(),
  damaged: z.boolean().describe("Its stored text cannot be read"),
  ...times,
});

export function teamSummary(team: Omit<StoredTeam, "deletedAt">): z.input<typeof teamSummarySchema> {
  const { id, name, revision, component, createdAt, updatedAt } = team;
  return { id, name, revision, damaged: !component, createdAt: iso(createdAt), updatedAt: iso(updatedAt) };
}

export const sessionSchema = z.object({
  id: z.string(),
  teamId: z.string(),
  teamName: z.string(),
  teamRevision: z.int(),
  title: z.string().nullable(),
  status: statusSchema.nullable(),
  isWaiting: z.boolean(),
  forkedFrom: z.string().nullable(),
  ...times,
});

export function sessionResource<Given extends Session>(
  session: Given,
): Omit<Given, keyof typeof times> & z.input<typeof sessionSchema> {
  return { ...session, createdAt: iso(session.createdAt), updatedAt: iso(session.updatedAt) };
}

export const originSchema = z.object({
  kind: z.enum(["fork", "retry", "copy"]),
  runId: z.string(),
  sessionId: z.string(),
  eventId: z.int(),
  inheritedUntil: z.int(),
});

export const runSummarySchema = z.object({
  id: z.string(),
  sessionId: z.string(),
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
  origin: originSchema.nullable(),
  isRetried: z.boolean(),
  teamRevision: z.int(),
  createdAt: timeSchema,
  endedAt: timeSchema.nullable(),
});

export function runSummary(run: Run): z.input<typeof runSummarySchema> {
  const { id, sessionId, status, outcome, pending, origin, isRetried, teamRevision, createdAt, endedAt } = run;
  const error = outcome?.error?.message ?? null;
  return {
    id,
    sessionId,
    status,
    error,
    pending,
    origin,
    isRetried,
    teamRevision,
    createdAt: iso(createdAt),
    endedAt: endedAt === null ? null : iso(endedAt),
  };
}

export const taskResultSchema = z.object({ messages: z.array(messageSchema), stop_reason: z.string().nullable() });
