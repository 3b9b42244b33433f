"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import { type Outcome, TeamwrightError } from "@/lib/base/errors";
import { scriptedTaskOf } from "@/lib/config/connections/connect-model";
import { consentItemId } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { taskSchema } from "@/lib/protocol/messages";
import { studio } from "@/lib/studio/current";
import type { Team } from "@/lib/studio/views";
import { attempt } from "./attempt";

const requestSchema = z.object({
  task: taskSchema,
  choices: z
    .array(z.object({ teamId: z.string(), revision: z.int() }))
    .min(1)
    .max(2),
  allow: z.array(z.string()),
});

type Request = z.output<typeof requestSchema>;

/** The refusal names the team, since there may be two. */
function assertTakes({ name, revision, component }: Team, task: Request["task"]): void {
  const [problem] = diagnose(component).filter(isError);
  if (problem)
    throw new TeamwrightError("invalid_team", `${name}, version ${revision}, cannot run: ${problem.message}`);
  const scriptedTask = scriptedTaskOf(component);
  if (scriptedTask && scriptedTask !== task)
    throw new TeamwrightError(
      "bad_request",
      `${name} plays a script, which answers only its own task; connect a model to it in the builder.`,
    );
}

/** If a later run is refused, the earlier ones go with their sessions. */
async function startAll([team, ...others]: Team[], task: Request["task"]): Promise<string[]> {
  if (!team) return [];
  const { sessions, runs } = studio();
  return sessions.createFor(team.id, async (id) => [
    await runs.start(id, task, { revision: team.revision }),
    ...(await startAll(others, task)),
  ]);
}

/** Sends one task to each team, in a new session. None starts unless all can. */
export async function startCompared(
  request: Request,
): Promise<Outcome<{ runIds: string[] } | { review: ConsentItem[] }>> {
  return attempt(async () => {
    const { teams } = studio();
    const { task, choices, allow } = parse(requestSchema, request);
    const starts = await Promise.all(
      choices.map(async ({ teamId, revision }) => {
        const team = await teams.atRevision(teamId, revision);
        assertTakes(team, task);
        return { team, consentItems: await teams.review(team) };
      }),
    );
    const wanted = new Map(
      starts.flatMap(({ consentItems }) =>
        consentItems.map((consentItem) => [consentItemId(consentItem), consentItem]),
      ),
    );
    const review = [...wanted].flatMap(([id, consentItem]) => (allow.includes(id) ? [] : [consentItem]));
    if (review.length) return { review };
    for (const { team, consentItems } of starts)
      if (consentItems.length) await teams.allow(team.id, consentItems.map(consentItemId));
    return {
      runIds: await startAll(
        starts.map(({ team }) => team),
        task,
      ),
    };
  });
}
