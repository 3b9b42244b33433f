"use server";

import { z } from "zod";
import { assertRunnable } from "@/lib/config/diagnostics";
import type { Outcome } from "@/lib/config/errors";
import { type Task, taskSchema } from "@/lib/config/messages";
import type { Permit } from "@/lib/config/permits";
import { type Input, inputSchema } from "@/lib/config/run-events";
import { studio } from "@/lib/studio/current";
import type { Session } from "@/lib/studio/views";
import { parse } from "../parse";
import { attempt } from "./attempt";

const text = z.string();
const startSchema = z.object({ teamId: text, sessionId: text.optional(), task: taskSchema.optional() });

export type Started = { run: { id: string; createdAt: number }; session: Session } | { review: Permit[] };

/** Without a session, it opens one. Nothing starts while the team has something that the user has not reviewed. */
export async function startRun(request: {
  teamId: string;
  sessionId?: string;
  task?: Task;
}): Promise<Outcome<Started>> {
  return attempt(async () => {
    const { teams, sessions, runs } = studio();
    const { teamId, sessionId, task } = parse(startSchema, request);
    const team = await teams.get(teamId);
    assertRunnable(team.component);
    const review = await teams.review(team);
    if (review.length) return { review };
    const id = sessionId ?? (await sessions.create(teamId)).id;
    const run = await runs.get(await runs.start(id, task));
    return { run: { id: run.id, createdAt: run.createdAt }, session: await sessions.get(id) };
  });
}

export async function stopRun(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().runs.stop(parse(text, id)));
}

export async function answerRun(id: string, input: Input): Promise<Outcome<void>> {
  return attempt(() => studio().runs.answer(parse(text, id), parse(inputSchema, input)));
}
