import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { onlyTaskOf } from "@/lib/config/connections/connect-model";
import { stubbedTools } from "@/lib/config/side-effects";
import { ownInputs } from "@/lib/engine/inputs";
import { taskSchema } from "@/lib/protocol/messages";
import { recordedResults } from "@/lib/runs/fork/recorded-results";
import { findComparedRun, runsToCompareWith } from "@/lib/studio/runs/compare";
import type { RunRequest } from "@/lib/studio/runs/run-request";
import { defineOperation } from "../operation";
import { allowSchema, inputsSchema, sessionResource, startedRun } from "../resources";
import { idInput, iso, onePage } from "../shapes";

export const getComparedRun = defineOperation({
  summary: "A run with its events, its session and the team that it pinned; null if there is no such run",
  permission: "sessions.read",
  input: idInput,
  async handle({ id }, { studio }) {
    const run = await findComparedRun(studio, id);
    return run ? { ...run, session: sessionResource(run.session) } : null;
  },
});

export const listRunsToCompare = defineOperation({
  summary: "The latest runs of the latest sessions. Those related to the run `id` come first",
  permission: "sessions.read",
  input: idInput.partial(),
  async handle({ id }, { studio }) {
    const runs = await runsToCompareWith(studio, id);
    return onePage(runs.map((run) => ({ ...run, createdAt: iso(run.createdAt) })));
  },
});

export const startComparison = defineOperation({
  summary: "Send one task to one or two teams, each in a new session. None starts unless all can",
  permission: "runs.start",
  input: z.object({
    task: taskSchema,
    choices: z
      .array(z.object({ teamId: z.string(), revision: z.int() }))
      .min(1)
      .max(2),
    inputs: inputsSchema,
    isProtected: z.boolean().optional().describe("No tool that may act on the world is called"),
    recordedRunId: z.string().optional().describe("A run whose results answer the same calls in a protected one"),
    allow: allowSchema,
  }),
  async handle({ task, choices, inputs, isProtected, recordedRunId, allow }, { studio, ...requester }) {
    const requests: RunRequest[] = [];
    const teams = await Promise.all(choices.map(({ teamId, revision }) => studio.teams.atRevision(teamId, revision)));
    // Teams that have nothing to stub get ordinary sessions, whose approvals wait for the user.
    const stubsAny = isProtected && teams.some(({ component }) => stubbedTools(component).length);
    const recorded = stubsAny && recordedRunId && (await studio.runs.get(recordedRunId));
    const events = recorded ? await studio.runs.events(recorded, { omitsFileData: true }) : [];
    const protection = stubsAny ? { stubs: recordedResults(events) } : undefined;
    for (const { id: teamId, revision, name, component } of teams) {
      requests.push({
        kind: "task",
        teamId,
        revision,
        task,
        inputs: inputs && ownInputs(component, inputs),
        protection,
        allow,
      });
      if ((onlyTaskOf(component) ?? task) === task) continue;
      const message = `${name} plays a script, which answers only its own task; connect a model to it in the builder.`;
      throw new TeamwrightError("bad_request", message);
    }
    return onePage((await studio.starter.startTogether(requests, requester)).map(startedRun));
  },
});
