import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { LocalWorkspaces } from "./local";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

function withRoomFor(count) {
  vi.stubEnv("TEAMWRIGHT_WARM_SESSIONS", String(count));
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(appdir, { recursive: true }));
  const workspaces = new LocalWorkspaces(appdir);
  const [open, restarted] = [new Set(), []];
  /** A run of the session that needs one resource. */
  const run = (session, { isStateless = false, until = undefined } = {}) =>
    workspaces.use(session, async (workspace) => {
      const view = workspace.view(new AbortController().signal, () => restarted.push(session));
      await view.keep("python", async () => {
        open.add(session);
        return { isStateless, close: async () => void open.delete(session) };
      });
      await until;
    });
  return { workspaces, run, restarted, open: () => [...open].sort() };
}

test("a session with nothing open leaves no timer, and one with a process keeps it for 15 minutes", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const { workspaces, run, open } = withRoomFor(2);
  await workspaces.use("plain", async () => {});
  expect(vi.getTimerCount()).toBe(0);

  await run("a");
  await vi.advanceTimersByTimeAsync(14 * 60_000);
  await run("a");
  await vi.advanceTimersByTimeAsync(14 * 60_000);
  expect(open()).toEqual(["a"]);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([open(), vi.getTimerCount()]).toEqual([[], 0]);
});

test("a variable makes a process last longer, even beyond what a timer can count", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  vi.stubEnv("TEAMWRIGHT_MAX_IDLE_MINUTES", "999999");
  const { run, open } = withRoomFor(2);
  await run("a");
  await vi.advanceTimersByTimeAsync(24 * 60 * 60_000);
  expect(open()).toEqual(["a"]);
});

test("the session that has been idle longest makes room, and is told so when it comes back", async () => {
  const { workspaces, run, open, restarted } = withRoomFor(2);
  for (const session of ["a", "b", "a", "c"]) await run(session);
  await expect.poll(open).toEqual(["a", "c"]);
  expect(restarted).toEqual([]);

  await run("b");
  expect(restarted).toEqual(["b"]);
  await workspaces.close();
  expect(open()).toEqual([]);
});

test("a cache makes room before a process does", async () => {
  const { run, open } = withRoomFor(2);
  await run("a");
  for (const session of ["b", "c", "d"]) await run(session, { isStateless: true });
  await expect.poll(open).toEqual(["a", "d"]);
});

test("with no room, a process lasts exactly as long as its run", async () => {
  const { run, open } = withRoomFor(0);
  let finish;
  const busy = run("busy", { until: new Promise((resolve) => (finish = resolve)) });
  await run("other");
  await expect.poll(open).toEqual(["busy"]);
  finish();
  await busy;
  await expect.poll(open).toEqual([]);
});

test("a limit that is no number is refused", () => {
  expect(() => withRoomFor("many")).toThrow("TEAMWRIGHT_WARM_SESSIONS is not a usable limit");
});
