import { expect, onTestFinished, test, vi } from "vitest";
import { loadTeam } from "@/lib/local/load-team";
import { codeRunner, executor } from "@/testing/code";
import { assistant, component, condition, model, person, roundRobin, scripted } from "@/testing/components";
import { playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { retryRun } from "@/testing/start-run";
import { flow, team } from "@/testing/teams";
import { RunEventBus } from "../delivery/run-event-bus";

const untilDone = { termination_condition: condition("TextMentionTermination", { text: "DONE" }) };
const talker = (name) => assistant(name, scripted(...Array(1000).fill("Hello")));
const idler = () => codeRunner(executor("local"));
const withCeiling = (root, max_model_calls) => ({ ...root, teamwright: { budget: { max_model_calls } } });
const neverStarts = { termination_condition: condition("MaxMessageTermination", { max_messages: 0 }) };

test.each([
  ["a swarm whose word never comes", team("Swarm", [talker("ann")], untilDone)],
  ["two teams that only the cap on turns stops", roundRobin([roundRobin([talker("ann")], {})], {})],
])("%s stops at the default ceiling, in the studio and in the library", async (_, root) => {
  const session = await studioWith(root);
  const run = await playOut(session, await session.start("Go."));
  expect(run).toMatchObject({ status: "stopped", usage: { calls: 300 } });
  expect(run.result.stop_reason).toMatch(/^Limit of 300 model calls reached.*max_model_calls/);

  const local = await loadTeam(root, { appdir: session.appdir });
  expect(await local.run("Go.")).toMatchObject({ messages: { length: 301 }, stop_reason: run.result.stop_reason });
  await local.close();
});

test("parallel calls do not pass the ceiling, those under way are kept, and a retry goes on", async () => {
  const server = await serve();
  const participants = ["ann", "bob", "cat"].map((name) => assistant(name, model(server.url)));
  const session = await studioWith(withCeiling(flow({ ann: [], bob: [], cat: [] }, { participants }), 2));
  const run = await playOut(session, await session.start("Go."));
  expect([run.status, run.result.messages.length, server.requests.length]).toEqual(["stopped", 3, 2]);
  const next = await playOut(session, await retryRun(session.studio, run.id));
  expect([next.status, next.result.messages.length, server.requests.length]).toEqual(["completed", 4, 3]);
});

test("the ceiling counts across a run's waits, and a run that needs no more calls completes", async () => {
  const session = await studioWith(withCeiling(roundRobin([talker("ann"), person()], { max_turns: 6 }), 2));
  const run = await playOut(session, await session.start("Go."));
  expect([run.status, run.usage.calls]).toEqual(["stopped", 2]);
  expect((await playOut(session, await retryRun(session.studio, run.id))).status).toBe("completed");
});

test.each([
  ["a lone executor", roundRobin([idler()], untilDone)],
  ["an inner team", roundRobin([roundRobin([idler()], untilDone)])],
  ["a team that never starts", roundRobin([roundRobin([talker("ann")], neverStarts)], untilDone)],
])("turns that call nothing end: %s", async (_, root) => {
  const session = await studioWith(root, "everything");
  const run = await playOut(session, await session.start("Go."));
  expect([run.status, run.result.stop_reason]).toEqual(["stopped", expect.stringContaining("100 turns in a row")]);
  const next = await playOut(session, await retryRun(session.studio, run.id));
  expect([next.status, next.events.length > run.events.length + 90]).toEqual(["stopped", true]);

  const local = await loadTeam(root, { appdir: session.appdir, trust: true });
  expect((await local.run("Go.")).stop_reason).toBe(run.result.stop_reason);
  await local.close();
});

test("turns that call nothing can be stopped, and their replay lets other work in", async () => {
  vi.stubEnv("TEAMWRIGHT_MAX_TURNS_WITHOUT_MODEL", "1000000000");
  onTestFinished(() => vi.unstubAllEnvs());
  const root = roundRobin([idler()], { max_turns: 1e9 });
  const session = await studioWith(root);
  const id = await session.start("Go.");
  await expect
    .poll(async () => (await session.events(id)).length, { interval: 1, timeout: 20_000 })
    .toBeGreaterThan(1500);
  await session.restart();
  await session.studio.runs.stop(id);
  expect((await session.until(id, "stopped")).outcome.stopReason).toBe("Stopped by the user.");

  const local = await loadTeam(root, { appdir: session.appdir, trust: true });
  await expect(local.run("Go.", { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({ name: "TimeoutError" });
  await local.close();
});

test("turns that call nothing are stored a few at a time", async () => {
  const session = await studioWith(roundRobin([idler()], { max_turns: 1000 }));
  const sizes = [];
  const publish = RunEventBus.prototype.publishEntries;
  const spy = vi.spyOn(RunEventBus.prototype, "publishEntries").mockImplementation(function (runId, entries) {
    sizes.push(entries.length);
    publish.call(this, runId, entries);
  });
  onTestFinished(() => spy.mockRestore());
  await session.complete("Go.");
  expect([sizes.length >= 10, Math.max(...sizes) < 110]).toEqual([true, true]);
});

test("a trial of an agent whose inner team never stops ends too", async () => {
  const inner = roundRobin([talker("ann")], untilDone);
  const mind = component("autogen_agentchat.agents.SocietyOfMindAgent", "agent", {
    name: "mind",
    team: inner,
    model_client: scripted("Done."),
  });
  const { studio, teamId } = await studioWith(roundRobin([mind]));
  const trial = { path: ["config", "participants", 0], task: "Go." };
  const trying = studio.trials.run(teamId, trial, { signal: new AbortController().signal, send() {} });
  await expect(trying).rejects.toThrow("reached the default limit");
});
