import { isImportedKey } from "@/db/autogen-import/imports";
import { type Database, newId } from "@/db/database";
import { listEntries } from "@/db/runs/entries";
import { type DerivedRun, insertFork, insertRetry } from "@/db/runs/forks";
import { listTeamNames } from "@/db/teams/team-names";
import type { Team } from "@/db/teams/teams";
import { TeamwrightError } from "@/lib/base/errors";
import { teamName } from "@/lib/config/component";
import type { ConsentItem } from "@/lib/config/consent-item";
import { importComponent } from "@/lib/config/io/import";
import { resolveDefaults } from "@/lib/config/resolve";
import { pinAbilities } from "@/lib/models/catalog/pin-abilities";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import type { RunOrigin } from "@/lib/protocol/run-events";
import type { Dispatcher } from "@/lib/runs/dispatch/dispatcher";
import {
  type CopiedEntries,
  copyAllEntries,
  copyEntriesUntil,
  forkInput,
  type OriginalRun,
} from "@/lib/runs/fork/copied-entries";
import type { Workspaces } from "@/lib/runs/workspaces";
import type { SessionService } from "../sessions/session-service";
import { behaveAlike } from "../sessions/team-change";
import type { Grant } from "../teams/team-consent";
import type { TeamService } from "../teams/team-service";
import type { RunService } from "./run-service";

interface ForkServiceParts {
  database: Database;
  dispatcher: Dispatcher;
  maxQueuedRuns: number;
  workspaces: Workspaces;
  teams: TeamService;
  sessions: SessionService;
  runs: RunService;
  openPriceList: OpenPriceList;
}

/**
 * The team from the fork on: a document, which becomes a team of its own, or one that is stored. A document starts with the
 * consent of the team `baseId`, or of the session's.
 */
export type NextTeam =
  { document: unknown; baseId?: string; grant: Grant; allow?: string[] | undefined } | { team: Team };

interface ForkRequest {
  eventId: number;
  content?: string | undefined;
  next?: NextTeam | undefined;
}

export type Forked = { id: string; sessionId: string } | { review: ConsentItem[] };

/** "Desk (fork)", or the first of "Desk (fork 2)", "Desk (fork 3)", … that is free. */
function asFork(name: string, taken = new Set<string>()): string {
  const stem = name.replace(/ \(fork( \d+)?\)$/, "");
  let free = `${stem} (fork)`;
  for (let number = 2; taken.has(free); number++) free = `${stem} (fork ${number})`;
  return free;
}

/** The run goes on under `team`, or under the one that it pinned. */
async function derivedRunOf(
  source: OriginalRun,
  copied: CopiedEntries,
  team: Team | undefined,
  kind: RunOrigin["kind"],
  openPriceList: OpenPriceList,
): Promise<Omit<DerivedRun, "maxQueuedRuns">> {
  const { run, input } = source;
  const { entries, eventId } = copied;
  const next = team ? resolveDefaults(team.component) : input.team;
  const hasNewTeam = !behaveAlike(next, input.team);
  // The same team keeps what was looked up about its models, whatever the list says by now.
  const pinned = {
    team: hasNewTeam ? await pinAbilities(next, openPriceList) : input.team,
    consent: (team ?? input).consent,
  };
  return {
    sessionId: run.sessionId,
    input: forkInput(source, copied, pinned),
    teamRevision: team?.revision ?? run.teamRevision,
    origin: { kind, runId: run.id, sessionId: run.sessionId, eventId, inheritedUntil: entries.length, hasNewTeam },
    entries,
  };
}

/** Starts runs from the recorded steps of others. */
export class ForkService {
  constructor(private readonly parts: ForkServiceParts) {}

  /** Nothing is made while the new team would do something that the user has not allowed. */
  async fork(runId: string, { eventId, content, next }: ForkRequest): Promise<Forked> {
    const { database, dispatcher, maxQueuedRuns, workspaces, sessions, openPriceList } = this.parts;
    const source = await this.sourceOf(runId);
    const copied = copyEntriesUntil(source, eventId, content);
    const original = await sessions.get(source.run.sessionId);
    const team = next && (await this.teamFor(next, original.teamId));
    if (team && "review" in team) return team;

    const sessionId = newId();
    const derived = await derivedRunOf(source, copied, team, "fork", openPriceList);
    const fork = {
      ...derived,
      sessionId,
      maxQueuedRuns,
      origin: { ...derived.origin, isEdited: content !== undefined },
    };
    const session = { teamId: team?.id ?? original.teamId, title: asFork(original.title ?? original.teamName) };
    try {
      // The files come first, because any worker may take the run as soon as it is stored.
      await workspaces.prepareFork(original.id, sessionId);
      const id = await insertFork(database, fork, session);
      dispatcher.queued(sessionId);
      return { id, sessionId };
    } catch (error) {
      await workspaces.remove(sessionId);
      throw error;
    }
  }

  /** The team with which a run would be retried: its own version, unless the team has been edited since. */
  async teamForRetry(runId: string): Promise<Team> {
    const { teams, sessions, runs } = this.parts;
    const run = await runs.get(runId);
    const team = await teams.get((await sessions.get(run.sessionId)).teamId);
    const isChosenVersion = team.revision !== run.teamRevision && team.updatedAt <= run.createdAt;
    return isChosenVersion ? teams.atRevision(team.id, run.teamRevision) : team;
  }

  /** Queues a run in the same session that takes over the steps of one that failed or was stopped. */
  async retry(runId: string): Promise<{ id: string; sessionId: string }> {
    const { database, dispatcher, maxQueuedRuns, runs, openPriceList } = this.parts;
    const source = await this.sourceOf(runId);
    const { status, sessionId } = source.run;
    if (status !== "failed" && status !== "stopped") {
      throw new TeamwrightError(
        "conflict",
        `This run is ${status}; only one that has failed or was stopped can be retried.`,
      );
    }
    const team = await this.teamForRetry(runId);
    await runs.assertReady(team);
    const derived = await derivedRunOf(source, copyAllEntries(source), team, "retry", openPriceList);
    const id = await insertRetry(database, { ...derived, maxQueuedRuns });
    if (!id) throw new TeamwrightError("conflict", "The session has moved on since this run; fork from it instead.");
    dispatcher.queued(sessionId);
    return { id, sessionId };
  }

  private async sourceOf(runId: string): Promise<OriginalRun> {
    const { database, runs } = this.parts;
    const run = await runs.get(runId);
    const entries = await listEntries(database, { runId, sessionId: run.sessionId });
    if (entries.some(({ key }) => isImportedKey(key))) {
      throw new TeamwrightError(
        "conflict",
        "This run came from AutoGen Studio, which kept its messages but not the steps that a fork or a retry replays; send a message to go on with the session.",
      );
    }
    return { run, input: await runs.input(runId), entries };
  }

  private async teamFor(next: NextTeam, sessionTeamId: string): Promise<Team | { review: ConsentItem[] }> {
    const { database, teams, runs } = this.parts;
    if ("team" in next) {
      await runs.assertReady(next.team);
      return next.team;
    }
    const base = await teams.get(next.baseId ?? sessionTeamId);
    const { component } = importComponent(next.document);
    const name = teamName(component);
    const taken = new Set((await listTeamNames(database)).map((team) => team.name));
    return teams.derive(base, taken.has(name) ? { ...component, label: asFork(name, taken) } : component, next);
  }
}
