"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { budgetSchema } from "@/lib/config/budget";
import { extendConsent } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { type Task, taskSchema } from "@/lib/protocol/messages";
import { type Input, inputSchema } from "@/lib/protocol/run-events";
import { studio } from "@/lib/studio/current";
import type { NextTeam, Run, Session, Team } from "@/lib/studio/views";
import { attempt } from "./attempt";

const text = z.string();
const revision = z.int().positive().optional();
/** The ids of the consent items that the user has just reviewed. */
const allow = z.array(text).optional();

const startSchema = z.object({
  teamId: text,
  sessionId: text.optional(),
  task: taskSchema.optional(),
  revision,
  budget: budgetSchema.optional(),
  allow,
});
const forkSchema = z.object({
  runId: text,
  eventId: z.int(),
  content: text.optional(),
  component: jsonObjectSchema.optional(),
  teamId: text.optional(),
  revision,
  allow,
});
const retrySchema = z.object({ runId: text, allow });

export type Started =
  { run: Pick<Run, "id" | "createdAt" | "origin" | "teamRevision">; session: Session } | { review: ConsentItem[] };

async function started(runId: string): Promise<Started> {
  const { id, sessionId, createdAt, origin, teamRevision } = await studio().runs.get(runId);
  return { run: { id, createdAt, origin, teamRevision }, session: await studio().sessions.get(sessionId) };
}

/** Gives the team what has just been allowed, and returns it with what is left to review. */
async function reviewed(team: Team, allowed: string[] = []): Promise<{ team: Team; review: ConsentItem[] }> {
  const { teams } = studio();
  assertRunnable(team.component);
  if (allowed.length) await teams.allow(team.id, allowed);
  const consented = { ...team, consent: extendConsent(team.consent, allowed) };
  return { team: consented, review: await teams.review(consented) };
}

/** Without a session, it opens one. Nothing starts while the team has something that the user has not reviewed. */
export async function startRun(
  request: Omit<z.input<typeof startSchema>, "task"> & { task?: Task },
): Promise<Outcome<Started>> {
  return attempt(async () => {
    const { teams, sessions, runs } = studio();
    const { teamId, sessionId, task, revision, budget, allow } = parse(startSchema, request);
    const { review } = await reviewed(await (revision ? teams.atRevision(teamId, revision) : teams.get(teamId)), allow);
    if (review.length) return { review };
    const start = (id: string): Promise<string> => runs.start(id, task, { revision, budget });
    return started(await (sessionId ? start(sessionId) : sessions.createFor(teamId, start)));
  });
}

async function nextTeam(
  request: z.output<typeof forkSchema>,
): Promise<NextTeam | { review: ConsentItem[] } | undefined> {
  const { component, teamId, revision, allow } = request;
  if (component) return { document: component, baseId: teamId, grant: "nothing", allow };
  if (!teamId) return undefined;
  const { teams } = studio();
  const stored = await teams.get(teamId);
  if (revision && revision !== stored.revision) {
    const { component: document } = await teams.atRevision(teamId, revision);
    return { document, baseId: teamId, grant: "nothing", allow };
  }
  const { team, review } = await reviewed(stored, allow);
  return review.length ? { review } : { team };
}

/** The team from there on is `component`, or a stored team at its latest or an earlier version, or the run's own. */
export async function forkRun(request: z.input<typeof forkSchema>): Promise<Outcome<Started>> {
  return attempt(async () => {
    const fork = parse(forkSchema, request);
    const next = await nextTeam(fork);
    if (next && "review" in next) return next;
    const forked = await studio().forks.fork(fork.runId, { eventId: fork.eventId, content: fork.content, next });
    return "review" in forked ? forked : started(forked.id);
  });
}

export async function retryRun(request: z.input<typeof retrySchema>): Promise<Outcome<Started>> {
  return attempt(async () => {
    const { forks } = studio();
    const { runId, allow } = parse(retrySchema, request);
    const { review } = await reviewed(await forks.teamForRetry(runId), allow);
    return review.length ? { review } : started((await forks.retry(runId)).id);
  });
}

export async function stopRun(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().runs.stop(parse(text, id)));
}

export async function answerRun(id: string, input: Input): Promise<Outcome<void>> {
  return attempt(() => studio().runs.answer(parse(text, id), parse(inputSchema, input)));
}
