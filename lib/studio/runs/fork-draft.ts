// Runs that start from the recorded steps of another: forks and retries.

import { isImportedKey } from "@/db/autogen-import/imports";
import { newId } from "@/db/database";
import { listEntries } from "@/db/runs/entries";
import { type DerivedRun, insertFork, insertRetry } from "@/db/runs/forks";
import type { Admission } from "@/db/runs/new-runs";
import { listTeamNames } from "@/db/teams/team-names";
import type { Team } from "@/db/teams/teams";
import { type Caller, requirePermission } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { lacksLimit } from "@/lib/config/ceiling";
import { teamName } from "@/lib/config/component";
import { importComponent } from "@/lib/config/io/import";
import { assertInputsStillFit, inputsOfFork } from "@/lib/engine/inputs";
import {
  type CopiedEntries,
  copyAllEntries,
  copyEntriesUntil,
  forkInput,
  type OriginalRun,
} from "@/lib/runs/fork/copied-entries";
import { recordedResults } from "@/lib/runs/fork/recorded-results";
import { behaveAlike } from "../sessions/team-change";
import { assertTakesRuns } from "../sessions/try-sessions";
import { grantFor, grantForEdit } from "../teams/team-consent";
import type { NewTeam } from "../teams/team-service";
import type {
  CheckedTeam,
  DraftServices,
  ForkRequest,
  Requester,
  RetryRequest,
  RunDraft,
  RunRequest,
} from "./run-request";

/** "Desk (fork)", or the first of "Desk (fork 2)", "Desk (fork 3)", … that is free. */
function asFork(name: string, taken = new Set<string>()): string {
  const stem = name.replace(/ \(fork( \d+)?\)$/, "");
  let free = `${stem} (fork)`;
  for (let number = 2; taken.has(free); number++) free = `${stem} (fork ${number})`;
  return free;
}

async function readOriginal({ database, runs }: DraftServices, runId: string): Promise<OriginalRun> {
  const run = await runs.get(runId);
  const entries = await listEntries(database, { runId, sessionId: run.sessionId });
  if (entries.some(({ key }) => isImportedKey(key))) {
    throw new TeamwrightError(
      "conflict",
      "This run came from AutoGen Studio, which kept its messages but not the steps that a fork or a retry replays; send a message to go on with the session.",
    );
  }
  // The input is read last, so that a run which is deleted meanwhile is not taken for a shorter one.
  return { run, input: await runs.input(runId), entries };
}

/** Without `next`, the run goes on with the team that the original pinned. */
function derivedRun(
  original: OriginalRun,
  copied: CopiedEntries,
  { kind, next }: { kind: "fork" | "retry"; next: CheckedTeam | undefined },
): Omit<DerivedRun, keyof Admission> {
  const { run, input } = original;
  const { entries, eventId } = copied;
  const hasNewTeam = next !== undefined && !behaveAlike(next.team, input.team);
  // The same team keeps what was looked up about its models, whatever the list says by now.
  const pinned = { team: hasNewTeam ? next.team : input.team, consent: (next ?? input).consent };
  return {
    sessionId: run.sessionId,
    input: { ...forkInput(original, copied, pinned), ...(next && { lacksLimit: lacksLimit(next.stored.component) }) },
    teamRevision: next?.stored.revision ?? run.teamRevision,
    origin: { kind, runId: run.id, sessionId: run.sessionId, eventId, inheritedUntil: entries.length, hasNewTeam },
    entries,
  };
}

/** An earlier version becomes a team of its own, because the fork's session goes on with it. */
async function teamOfFork(
  { database, teams }: DraftServices,
  { teamId, revision, component: given, trust, allow }: ForkRequest & RunRequest & { teamId: string },
  caller: Caller,
): Promise<Team | NewTeam> {
  const base = await teams.get(teamId);
  if (!given && (revision ?? base.revision) === base.revision) return base;
  requirePermission(caller, "teams.write");
  const { component } = importComponent(given ?? (await teams.atRevision(teamId, revision ?? base.revision)).component);
  const name = teamName(component);
  const taken = new Set((await listTeamNames(database)).map((team) => team.name));
  const named = taken.has(name) ? { ...component, label: asFork(name, taken) } : component;
  return teams.derive(base, named, allow && !trust ? grantForEdit(caller) : grantFor(caller, trust));
}

export async function draftFork(
  services: DraftServices,
  request: ForkRequest & RunRequest,
  { caller, evaluationId }: Requester,
): Promise<RunDraft> {
  const { database, workspaces, sessions } = services;
  const original = await readOriginal(services, request.runId);
  const copied = copyEntriesUntil(original, request.eventId, request.content);
  const session = await sessions.get(original.run.sessionId);

  const hasOwnTeam = request.component || request.teamId || request.revision !== undefined;
  const team =
    request.pinned ??
    (hasOwnTeam
      ? await teamOfFork(services, { ...request, teamId: request.teamId ?? session.teamId }, caller)
      : undefined);
  const isProtected = Boolean(request.protection ?? original.input.protection) || evaluationId !== undefined;
  // A tool is live only for the run that asks for it.
  const protection = isProtected ? { ...original.input.protection, liveTools: [], ...request.protection } : undefined;
  const recorded = protection && recordedResults(original.entries);
  const before = { team: original.input.team, inputs: session.inputs };
  const inputs = inputsOfFork(before, team?.component ?? before.team, request.inputs);

  async function store(admission: Admission, next?: CheckedTeam) {
    const sessionId = newId();
    const run = derivedRun(original, copied, { kind: "fork", next });
    const fork = {
      ...admission,
      ...run,
      sessionId,
      input: { ...run.input, inputs, protection, recorded },
      origin: { ...run.origin, isEdited: request.content !== undefined },
    };
    const own = {
      teamId: next?.stored.id ?? session.teamId,
      title: asFork(session.title ?? session.teamName),
      inputs: JSON.stringify(inputs),
      evaluationId: evaluationId ?? null,
      isProtected,
      newTeam: next && team && !("revision" in team) ? { component: team.component, consent: next.consent } : undefined,
    };
    const runId = await workspaces.fork(
      fork.origin,
      { id: sessionId, isTrial: evaluationId !== undefined },
      (addFiles) => insertFork(database, fork, { ...own, addFiles }),
    );
    return { runId, sessionId };
  }

  if (!team) return { store };
  return { team, store, ...(!("id" in team) && { consentRemedy: 'fork with "trust": true' }) };
}

export async function draftRetry(services: DraftServices, { runId }: RetryRequest): Promise<RunDraft> {
  const { database, teams, sessions } = services;
  const original = await readOriginal(services, runId);
  const { status, sessionId, teamRevision, createdAt } = original.run;
  if (status !== "failed" && status !== "stopped") {
    throw new TeamwrightError(
      "conflict",
      `This run is ${status}; only one that has failed or was stopped can be retried.`,
    );
  }
  const session = await sessions.get(sessionId);
  assertTakesRuns(session);
  // It takes its own version of the team again, unless the team has been edited since.
  const latest = await teams.get(session.teamId);
  const choseVersion = latest.revision !== teamRevision && latest.updatedAt <= createdAt;
  const team = choseVersion ? await teams.atRevision(latest.id, teamRevision) : latest;
  assertInputsStillFit(team.component, original.input.inputs ?? {});
  return {
    team,
    async store(admission, next) {
      const retry = derivedRun(original, copyAllEntries(original), { kind: "retry", next });
      return { runId: await insertRetry(database, { ...admission, ...retry }), sessionId };
    },
  };
}
