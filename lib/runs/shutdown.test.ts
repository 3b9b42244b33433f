import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { assistant, httpTool, model, scripted } from "@/testing/components";
import { serve } from "@/testing/forking";
import { midway, REPLY, startMidway, terminate } from "@/testing/midway";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { StudioProcess } from "@/testing/studio-process";
import { flow } from "@/testing/teams";

/** Well under the time in which a lease or a job's lock would lapse. */
const AT_ONCE = { timeout: 7000 };

function newStudio(options?) {
  const studio = new StudioProcess(options);
  onTestFinished(() => studio.remove());
  return studio;
}

test("SIGTERM cuts a model call off, waits a moment for tools, and the runs go on at the next start", async () => {
  const studio = await newStudio().start();
  const [writing, quick, slow] = await Promise.all(["model", "tool", "tool"].map((call) => startMidway(studio, call)));

  const leaving = terminate(studio);
  await expect.poll(() => writing.server.requests[0].isClosed).toBe(true);
  quick.finish();
  expect(await leaving).toBe(0);
  expect(quick.calls()).toEqual({ model: 1, tool: 1 });

  writing.finish();
  slow.finish();
  await studio.start();
  await expect.poll(() => [writing.calls().model, quick.calls().model], AT_ONCE).toEqual([3, 2]);
  await writing.expectWhole({ resumes: true, calls: { model: 3, tool: 0 } });
  await quick.expectWhole({ resumes: true });

  const pending = async () => (await studio.api("GET", `/runs/${slow.id}`)).pending;
  await expect.poll(pending).toMatchObject([{ kind: "repeat" }]);
  await studio.api("POST", `/runs/${slow.id}/input`, { approve: true });
  await slow.expectWhole({ resumes: true, calls: { model: 2, tool: 2 } });
});

test.each(["model", "tool"])(
  "`serve` leaves in the middle of a %s call, and goes on at its next start",
  async (call) => {
    const server = newStudio({ serve: ["--team", "team.json", "--trust"] });
    const script = await midway(call);
    writeFileSync(join(server.appdir, "team.json"), JSON.stringify(script.team));
    await server.start();
    const [, teamId] = /team id (\w+)/.exec(server.output);
    const id = await server.run((await server.api("POST", "/sessions", { teamId })).id, "Go.");
    await script.reached();

    const leaving = terminate(server);
    await expect.poll(() => server.fetch("/api/health").catch(() => "closed")).toBe("closed");
    script.finish();
    expect(await leaving).toBe(0);
    await server.start();
    await expect.poll(async () => (await server.api("GET", `/runs/${id}`)).status, AT_ONCE).toBe("completed");
    expect(JSON.stringify(await server.finished(id))).toContain(call === "tool" ? "Ordered." : REPLY);
    expect(script.calls().tool).toBe(script.unbroken.calls.tool);
  },
);

test("a second signal does not wait for a tool", async () => {
  const studio = await newStudio().start();
  await startMidway(studio, "tool");
  const executor = studio.worker ?? studio;
  executor.child.kill("SIGINT");
  await pause(1000);
  expect(await terminate(executor)).toBe(143);
});

test("while one branch's tool is given time to finish, another branch starts nothing", async () => {
  const [reply, result] = [latch(), latch()];
  const order = [["order", { item: "tea" }]];
  const server = await serve(
    () => ({ calls: order, hold: reply.opened }),
    () => result.opened.then(() => "Ordered."),
  );
  const tools = [httpTool(server.port)];
  const participants = [assistant("ann", model(server.url), { tools }), assistant("bob", scripted(order), { tools })];
  const session = await studioWith(flow({ ann: [], bob: [] }, { participants }));
  const id = await session.start("Go.");
  const calls = () => [server.requests.length, server.toolRequests.length];
  await expect.poll(calls).toEqual([1, 1]);

  const restarting = session.restart(() => expect(calls()).toEqual([1, 1]));
  reply.open();
  await expect.poll(() => session.query("select count(*) from entries where key like '%model:end'")).toEqual([2]);
  result.open();
  await restarting;
  await session.until(id, "completed");
  expect(calls()).toEqual([1, 2]);
});
