// What the built command starts, and what it leaves behind.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { capable } from "@/testing/agents";
import { assistant } from "@/testing/components";
import { temporaryFile } from "@/testing/files";
import { mcpWorkbench, unruly } from "@/testing/mcp/servers";
import { COMMAND, StudioProcess } from "@/testing/studio-process";

const LONG_WAIT = { timeout: 20_000 };

const agentCalling = (name, server) =>
  assistant("ann", capable([[name, {}]]), { workbench: [mcpWorkbench(server.params)] });

function teamwright(verb, agent, ...flags) {
  const file = temporaryFile(agent);
  const child = spawn(process.execPath, [COMMAND, verb, file, "--appdir", dirname(file), ...flags], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const ended = Promise.all([once(child, "exit"), text(child.stderr)]).then(([[status], stderr]) => ({
    status,
    stderr,
  }));
  return { child, ended };
}

test("nothing starts without --trust, or on validate and export", async () => {
  const server = unruly();
  const agent = agentCalling("pid", server);
  const [run, ...others] = await Promise.all(
    ["run", "validate", "export"].map((verb) => teamwright(verb, agent).ended),
  );
  expect(run.stderr).toMatch(/unruly-server.*--trust/);
  expect(others.map(({ status }) => status)).toEqual([0, 0]);
  expect(server.starts()).toBe(0);
});

test("no process is left after a run", async () => {
  const server = unruly();
  const { status } = await teamwright("run", agentCalling("pid", server), "--task", "Go.", "--trust").ended;
  expect([status, server.starts()]).toEqual([0, 1]);
  await expect.poll(server.survivors).toEqual([]);
});

test.each(["SIGINT", "SIGKILL"])("no process is left after %s", async (signal) => {
  const server = unruly();
  const { child, ended } = teamwright("run", agentCalling("ignore", server), "--task", "Go.", "--trust");
  await expect.poll(server.starts, LONG_WAIT).toBe(1);
  child.kill(signal);
  await ended;
  await expect.poll(server.survivors, LONG_WAIT).toEqual([]);
});

test("in the studio, no process is left after a stop or a shutdown", async () => {
  const studio = await new StudioProcess().start();
  onTestFinished(() => studio.remove());
  const [stopped, idle] = [unruly(), unruly()];
  const run = await studio.run(await studio.session(agentCalling("ignore", stopped)), "Go.");
  await studio.finished(await studio.run(await studio.session(agentCalling("pid", idle)), "Go."));
  await expect.poll(stopped.starts, LONG_WAIT).toBe(1);

  await studio.fetch(`/api/runs/${run}/stop`, { method: "POST" });
  await expect.poll(stopped.survivors, LONG_WAIT).toEqual([]);
  expect(idle.survivors()).toHaveLength(2);

  await studio.stop();
  await expect.poll(idle.survivors).toEqual([]);
});
