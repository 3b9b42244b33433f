import { expect, onTestFinished, test } from "vitest";
import { descendantsOf, probedIn, takeCensus } from "@/bench/heap/census.js";
import { Workload } from "@/bench/heap/workload.js";
import { StudioProcess } from "@/testing/studio-process";

test("runs leave no child process, timer or listener, however they end", { timeout: 180_000 }, async () => {
  const studio = new StudioProcess();
  onTestFinished(() => studio.remove());
  studio.env = { ...probedIn(studio.appdir), TEAMWRIGHT_WARM_SESSIONS: "1" };
  const { pid } = (await studio.start()).child;
  const workload = await Workload.open(studio);
  onTestFinished(() => workload.close());

  async function playEverySort() {
    await workload.play(3);
    // Only the last session, with the MCP server, is still open; the one with the Python tool has made room for it.
    expect(descendantsOf(pid)).not.toEqual([]);
    await workload.deleteSessions(workload.toolSessions.slice(-1));
    await workload.hangUp();
    await expect.poll(() => descendantsOf(pid)).toEqual([]);
  }

  await playEverySort();
  const warm = await takeCensus(studio.appdir, pid);
  expect(warm.listeners).toBeGreaterThan(0);
  await playEverySort();
  const excess = async () => {
    const { timers, listeners } = await takeCensus(studio.appdir, pid);
    return { timers: Math.max(0, timers - warm.timers), listeners: Math.max(0, listeners - warm.listeners) };
  };
  await expect.poll(excess, { timeout: 30_000 }).toEqual({ timers: 0, listeners: 0 });
});
