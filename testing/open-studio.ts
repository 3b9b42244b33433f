import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openStudio } from "@/lib/studio/studio";
import { newDatabaseUri, queryStored } from "./databases";
import { startRun } from "./start-run";

/** A studio that executes its runs. On PostgreSQL that takes a worker beside it, with which it shares no memory. */
export async function openWithWorker(options) {
  const studio = await openStudio(options);
  if (!options.databaseUri) return studio;
  const worker = await openStudio({ ...options, executesRuns: true });
  return { ...studio, close: () => Promise.all([worker.close(), studio.close()]) };
}

/** A studio in this process, with one session of `team`. It is closed and removed when the test ends. */
export async function studioWith(team, grant = "everything", limits = {}) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  const options = { appdir, databaseUri: await newDatabaseUri(), ...limits };
  const handle = { appdir, options, studio: await openWithWorker(options) };
  onTestFinished(async () => {
    await handle.studio.close();
    rmSync(appdir, { recursive: true, force: true });
  });
  const { id: teamId } = (await handle.studio.teams.import(team, grant)).team;
  // A team that declares inputs leaves its sessions to the test.
  const sessionId = team.teamwright?.inputs ? undefined : (await handle.studio.sessions.create(teamId)).id;

  async function until(runId, status) {
    await expect
      .poll(async () => (await handle.studio.runs.get(runId)).status, { timeout: 20_000, interval: 10 })
      .toBe(status);
    return handle.studio.runs.get(runId);
  }

  return Object.assign(handle, {
    teamId,
    sessionId,
    until,
    query: (text) => queryStored(options, text),
    start: (task?) => startRun(handle.studio, sessionId, task),
    /** Runs to the end, and returns the TaskResult. */
    async complete(task?) {
      return handle.studio.runs.result(await until(await startRun(handle.studio, sessionId, task), "completed"));
    },
    async events(runId) {
      return (await handle.studio.runs.events(await handle.studio.runs.get(runId))).map(({ event }) => event);
    },
    /** `meanwhile` runs while the studio is closed. */
    async restart(meanwhile = () => {}) {
      await handle.studio.close();
      await meanwhile();
      handle.studio = await openWithWorker(options);
    },
  });
}
