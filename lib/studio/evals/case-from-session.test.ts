import { join } from "node:path";
import { expect, test } from "vitest";
import { testCaseSchema } from "@/lib/config/evals/test-case";
import { withNote } from "@/lib/protocol/attachments";
import { assistant, calculator, component, condition, model, person, roundRobin } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { studioWith } from "@/testing/open-studio";
import { forkRun, startRun } from "@/testing/start-run";
import { oneConversation, writeStudioDatabase } from "@/testing/studio-database";
import { caseOfRun } from "./case-from-session";

const sums = ({ messages }) =>
  messages.at(-1).role === "tool" ? "It is 42." : { calls: [["calculator", { expression: "6 * 7" }]] };

async function ended(handle, task, status = "completed") {
  return (await handle.until(await handle.start(task), status)).id;
}

test("a later run's case has the state before it, its results and its approvals, and is added by the route", async () => {
  const tools = [{ ...calculator(), teamwright: { approval: true } }];
  const handle = await apiWith((url) => assistant("ann", model(url), { tools, reflect_on_tool_use: true }), sums);
  const { studio, teamId } = handle;
  const runs = [];
  for (const [task, approve] of [
    ["First.", false],
    ["Second.", true],
  ] as const) {
    runs.push(await ended(handle, task, "waiting"));
    await studio.runs.answer(runs.at(-1), { approve, content: approve ? undefined : "Not now." });
    await handle.until(runs.at(-1), "completed");
  }
  expect((await caseOfRun(studio, runs[0], 1)).testCase).toEqual({
    task: "First.",
    checks: [],
    approvals: [{ tool: "calculator", approve: false, reason: "Not now." }],
  });
  expect((await caseOfRun(studio, runs[1], 1)).suggested).toEqual([
    { type: "tool", name: "calculator", arguments: { expression: "6 * 7" } },
    { type: "tool", name: "calculator", not: true },
  ]);

  const post = (path, body) => fetch(`${handle.origin}/api${path}`, { method: "POST", body: JSON.stringify(body) });
  const set = await (await post(`/teams/${teamId}/test-sets`, { name: "Sums" })).json();
  const { id } = await (await post(`/test-sets/${set.id}/case-of-run`, { runId: runs[1], eventId: 1 })).json();
  const { state, ...rest } = await studio.testSets.getCase(set.id, id);
  expect(JSON.stringify(state)).toContain("First.");
  expect(JSON.stringify(state)).not.toContain("Second.");
  expect(rest).toEqual({
    task: "Second.",
    checks: [],
    stubs: [{ tool: "calculator", arguments: { expression: "6 * 7" }, result: "42", isError: false, isRecorded: true }],
    approvals: [{ tool: "calculator", approve: true }],
  });
  expect((await post(`/test-sets/${set.id}/case-of-run`, { runId: runs[1], eventId: 999 })).status).toBe(404);
});

test("a case has the user's replies up to its message, and a fork's case has the edited task", async () => {
  const handle = await apiWith((url) => roundRobin([assistant("ann", model(url)), person()], { max_turns: 5 }));
  const id = await handle.start("Go.");
  for (const content of ["One.", "Two."]) {
    await handle.until(id, "waiting");
    await handle.studio.runs.answer(id, { content });
  }
  const events = await handle.studio.runs.events(await handle.until(id, "completed"));
  const said = events.filter(({ event }) => event.type === "TextMessage");
  const cases = await Promise.all(said.map(({ seq }) => caseOfRun(handle.studio, id, seq)));
  expect(cases.map(({ testCase }) => testCase.turns?.join(" "))).toEqual([
    undefined,
    undefined,
    "One.",
    "One.",
    "One. Two.",
    "One. Two.",
  ]);

  const fork = await forkRun(handle.studio, id, { eventId: 1, content: "Stay." });
  await handle.until(fork, "waiting");
  expect((await caseOfRun(handle.studio, fork, 1)).testCase.task).toBe("Stay.");
});

test("the case of a reply to a swarm goes to the agent that had asked", async () => {
  const script = ({ tools }) => ({ text: "Which?", calls: [[tools[0].function.name, {}]] });
  const handle = await apiWith((url) => {
    const participants = [
      assistant("ann", model(url), { handoffs: ["bob"] }),
      assistant("bob", model(url), { handoffs: ["user"] }),
    ];
    return component("autogen_agentchat.teams.Swarm", "team", {
      participants,
      termination_condition: condition("HandoffTermination", { target: "user" }),
    });
  }, script);
  await ended(handle, "Help.");
  const { testCase, suggested } = await caseOfRun(handle.studio, await ended(handle, "That one."), 1);
  expect(suggested).toEqual([{ type: "agent", name: "bob" }]);

  const { id: sessionId } = await handle.studio.sessions.create(handle.teamId);
  await handle.studio.sessions.startFrom(sessionId, testCase.state);
  const again = await handle.until(await startRun(handle.studio, sessionId, testCase.task), "completed");
  const { messages } = await handle.studio.runs.result(again);
  expect(new Set(messages.map(({ source }) => source))).toEqual(new Set(["user", "bob"]));
});

test("a failed run gives a case, and a state that is too large gives way to the latest text", async () => {
  const handle = await apiWith(
    (url) => assistant("ann", model(url)),
    (_, count) => (count > 1 ? { status: 400 } : "Noted."),
  );
  await ended(handle, "word ".repeat(1_100_000));
  const { testCase, notes } = await caseOfRun(handle.studio, await ended(handle, "And now?", "failed"), 1);
  expect(testCase).toMatchObject({
    task: "And now?",
    history: [{ role: "user" }, { role: "assistant", content: "Noted." }],
  });
  expect(JSON.stringify(testCase).length).toBeLessThan(201_000);
  expect(notes).toEqual([expect.stringContaining("too large")]);
});

test("a task keeps its picture, and the files that a tool will not find are named", async () => {
  const handle = await apiWith((url) => assistant("ann", model(url)));
  const picture = {
    data: "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  };
  const content = [withNote("Look.", [{ name: "dot.png", size: 70 }]), picture];
  const id = await ended(handle, { type: "MultiModalMessage", source: "user", content });
  const { testCase, title, notes } = await caseOfRun(handle.studio, id, 1);
  expect(testCaseSchema.parse(testCase).task).toMatchObject([{ content }]);
  expect([title, notes]).toEqual(["Look.", [expect.stringContaining("dot.png")]]);
});

test("an imported run gives a case", async () => {
  const desk = roundRobin([assistant("ann", model("http://127.0.0.1:9"))]);
  const { studio, appdir, sessionId } = await studioWith(desk);
  await studio.sessions.delete(sessionId);
  await studio.imports.database(writeStudioDatabase(join(appdir, "old.db"), oneConversation(desk)), "endpoints");
  const [{ id }] = (await studio.sessions.list({ limit: 1 })).items;
  const [run] = (await studio.runs.list(id, { limit: 1 })).items;
  expect((await caseOfRun(studio, run.id, 2)).testCase).toEqual({ task: "My colour is teal.", checks: [] });
});
