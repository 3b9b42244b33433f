import { BrokenReferenceError } from "@/db/broken-reference-error";
import type { Database } from "@/db/database";
import { deleteHiddenOfTeam, deleteSession } from "@/db/deletion/sessions";
import type { Page, PageRequest } from "@/db/paging";
import { insertSnapshot, type Replacement } from "@/db/runs/snapshots";
import { findLastTeam, type History, type HistoryRequest, readHistory } from "@/db/sessions/history";
import {
  findSession,
  insertSession,
  listSessions,
  listSomeSessionIds,
  type NewSession,
  renameSession,
  type Session,
} from "@/db/sessions/sessions";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { freezeInSlices } from "@/lib/base/json/freeze";
import type { Component } from "@/lib/config/component";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { checkMessagesAhead } from "@/lib/engine/context/message-list";
import { readInputs, withFixedInputs } from "@/lib/engine/inputs";
import { Runner } from "@/lib/engine/runner";
import { report } from "@/lib/runs/background";
import { renamedState } from "@/lib/runs/fork/renamed-state";
import { forgetSnapshot, loadSnapshot, type Snapshot } from "@/lib/runs/journal/snapshot";
import type { Workspaces } from "@/lib/runs/workspaces";
import type { TeamService } from "../teams/team-service";
import { type ExportFormat, exportSession, type SessionFile } from "./session-export";
import { stateFor, type TeamChange, teamChangeOf, UNCHANGED } from "./team-change";
import { assertTakesRuns } from "./try-sessions";

function noSuchSession(id: string): TeamwrightError {
  return new TeamwrightError("not_found", `There is no session ${id}; it may have been deleted. Start a new one.`);
}

export class SessionService {
  constructor(
    private readonly database: Database,
    private readonly teams: TeamService,
    private readonly workspaces: Workspaces,
    readonly fixedInputs: Record<string, string> = {},
  ) {}

  /** The checked inputs of a new session. */
  inputsFor(team: Component, given?: JsonObject): JsonObject {
    return readInputs(team, withFixedInputs(team, this.fixedInputs, given));
  }

  async create(teamId: string, title: string | null = null, given?: JsonObject): Promise<Session> {
    const inputs = this.inputsFor((await this.teams.get(teamId)).component, given);
    return this.get(await insertSession(this.database, { teamId, title, inputs }));
  }

  /** Opens a session with inputs that have been checked. It leaves none behind if `begin` throws, as when the run is refused. */
  async createFor<Result>(session: NewSession, begin: (id: string) => Promise<Result>): Promise<Result> {
    await this.teams.live(session.teamId);
    const id = await insertSession(this.database, session);
    try {
      return await begin(id);
    } catch (error) {
      await this.discard(id);
      throw error;
    }
  }

  find(id: string): Promise<Session | undefined> {
    return findSession(this.database, id);
  }

  async get(id: string): Promise<Session> {
    const session = await this.find(id);
    if (!session) throw noSuchSession(id);
    return session;
  }

  list(page: PageRequest, teamId?: string): Promise<Page<Session>> {
    return listSessions(this.database, page, teamId);
  }

  async rename(id: string, title: string): Promise<Session> {
    await renameSession(this.database, id, title);
    return this.get(id);
  }

  /** A run under way loses its lease, and ends. The session's processes and files go too. */
  async delete(id: string): Promise<void> {
    if (!(await this.discard(id))) throw noSuchSession(id);
    await this.database.purged();
  }

  /** The same for a session that may be gone already, in which case the answer is false. */
  async discard(id: string): Promise<boolean> {
    if (!(await deleteSession(this.database, id))) return false;
    forgetSnapshot(this.database, id);
    // What a tool is still writing may be in the way. `RemovalService` tries again.
    await this.workspaces.remove(id).catch(report);
    return true;
  }

  /** Deletes the sessions of an evaluation's or a proof's tries. If it is cut short, it can be repeated. */
  async deleteTries(evaluationId: string, signal?: AbortSignal): Promise<void> {
    await this.discardAll({ evaluationId }, signal);
    await this.database.purged();
  }

  /** Removes a deleted team for good. It goes after its sessions, so an erasure that is cut short can be repeated. */
  async eraseWithTeam(teamId: string): Promise<void> {
    while ((await this.teams.findStored(teamId))?.deletedAt) {
      await this.discardAll({ teamId });
      await deleteHiddenOfTeam(this.database, teamId);
      try {
        await this.teams.erase(teamId);
        return await this.database.purged();
      } catch (error) {
        // A session that was asked for before the team was deleted has been stored since.
        if (!(error instanceof BrokenReferenceError)) throw error;
      }
    }
    throw new TeamwrightError("not_found", "This team is not among the deleted ones; reload the page.");
  }

  /** In AutoGen's shape, as the last finished run left it, or as much of that as fits the team if it has been edited. */
  async state(id: string): Promise<JsonObject> {
    const saved = (await loadSnapshot(this.database, id))?.state;
    const session = await this.get(id);
    if (!saved) return (await this.freshRunner(session)).saveState();
    const team = await this.teams.find(session.teamId);
    const last = await findLastTeam(this.database, id);
    if (team && team.revision !== last?.revision) return stateFor(team.component, saved, last);
    return renamedState(saved, last?.renames ?? []);
  }

  /** Refuses the whole state unless all of it fits the team, which is the session's unless a run brings its own. */
  async replaceState(id: string, state: unknown, team?: Component): Promise<JsonObject> {
    const runner = team ? new Runner(team) : await this.runnerToReplace(id);
    await freezeInSlices(state);
    await checkMessagesAhead(state);
    runner.loadState(state);
    return this.storeState(id, runner, "upload");
  }

  /** For a new session. Its first run takes what fits its team, and says which members have no state. */
  async startFrom(id: string, state: JsonObject): Promise<void> {
    const snapshot: Snapshot = { state, positions: {}, requests: {} };
    await insertSnapshot(this.database, id, { delta: { set: snapshot }, cause: "upload" });
  }

  /** The team forgets the conversation, and its processes end. The messages stay to be read, and so do the files. */
  async reset(id: string): Promise<JsonObject> {
    const state = await this.storeState(id, await this.runnerToReplace(id), "reset");
    await this.workspaces.closeResources(id);
    return state;
  }

  /** The runs with their events. The session is looked for last, so that one deleted meanwhile does not seem empty. */
  async history(id: string, request?: HistoryRequest): Promise<History> {
    const history = await readHistory(this.database, id, request);
    await this.get(id);
    return history;
  }

  async export(id: string, format: ExportFormat): Promise<SessionFile> {
    return exportSession(
      { session: await this.get(id), history: await this.history(id, { omitsFileData: true }) },
      format,
    );
  }

  /** How the team differs from the one that last ran here. */
  async teamChange(id: string): Promise<TeamChange> {
    const team = await this.teams.find((await this.get(id)).teamId);
    const last = await findLastTeam(this.database, id);
    if (!team || !last || last.revision === team.revision) return UNCHANGED;
    return teamChangeOf({ before: last, after: team.component, loadState: () => loadSnapshot(this.database, id) });
  }

  private async discardAll(of: Parameters<typeof listSomeSessionIds>[1], signal?: AbortSignal): Promise<void> {
    while (!signal?.aborted) {
      const ids = await listSomeSessionIds(this.database, of);
      if (!ids.length) return;
      await Promise.all(ids.map((id) => this.discard(id)));
    }
  }

  private async storeState(id: string, runner: Runner, cause: Replacement["cause"]): Promise<JsonObject> {
    const snapshot: Snapshot = { state: runner.saveState(), positions: {}, requests: {} };
    await insertSnapshot(this.database, id, { delta: { set: snapshot }, cause });
    return snapshot.state;
  }

  private async runnerToReplace(id: string): Promise<Runner> {
    const session = await this.get(id);
    assertTakesRuns(session);
    return this.freshRunner(session);
  }

  private async freshRunner(session: Session): Promise<Runner> {
    const { component } = await this.teams.get(session.teamId);
    assertRunnable(component);
    return new Runner(component);
  }
}
