"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";
import type { ConsentItem } from "@/lib/config/consent-item";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { titleSchema } from "@/lib/protocol/session-title";
import { studio } from "@/lib/studio/current";
import type { Session } from "@/lib/studio/views";
import { attempt } from "./attempt";

const text = z.string();

export async function createSession(teamId: string): Promise<Outcome<string>> {
  return attempt(async () => (await studio().sessions.create(parse(text, teamId))).id);
}

/** The session that a message with files goes to, unless the team has something that the user has not reviewed. */
export async function prepareSession(target: {
  teamId: string;
  sessionId?: string | undefined;
}): Promise<Outcome<{ session: Session; now: number } | { review: ConsentItem[] }>> {
  return attempt(async () => {
    const { teams, sessions } = studio();
    const { teamId, sessionId } = parse(z.object({ teamId: text, sessionId: text.optional() }), target);
    const team = await teams.get(teamId);
    assertRunnable(team.component);
    const review = await teams.review(team);
    if (review.length) return { review };
    return { session: await (sessionId ? sessions.get(sessionId) : sessions.create(teamId)), now: Date.now() };
  });
}

export async function renameSession(id: string, title: string): Promise<Outcome<Session>> {
  return attempt(() => studio().sessions.rename(parse(text, id), parse(titleSchema, title)));
}

export async function deleteSession(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().sessions.delete(parse(text, id)));
}
