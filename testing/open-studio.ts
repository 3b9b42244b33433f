import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openStudio } from "@/lib/studio/studio";

/** A studio in this process, with one session of `team`. It is closed and removed when the test ends. */
export async function studioWith(team, grant = "everything") {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  const handle = { appdir, studio: await openStudio({ appdir }) };
  onTestFinished(async () => {
    await handle.studio.close();
    rmSync(appdir, { recursive: true, force: true });
  });
  const { id: teamId } = (await handle.studio.teams.import(team, grant)).team;
  const { id: sessionId } = await handle.studio.sessions.create(teamId);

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
    start: (task?) => handle.studio.runs.start(sessionId, task),
    /** Runs to the end, and returns the TaskResult. */
    async complete(task?) {
      return handle.studio.runs.result(await until(await handle.studio.runs.start(sessionId, task), "completed"));
    },
    async events(runId) {
      return (await handle.studio.runs.events(await handle.studio.runs.get(runId))).map(({ event }) => event);
    },
    /** `meanwhile` runs while the studio is closed. */
    async restart(meanwhile = () => {}) {
      await handle.studio.close();
      meanwhile();
      handle.studio = await openStudio({ appdir });
    },
  });
}
