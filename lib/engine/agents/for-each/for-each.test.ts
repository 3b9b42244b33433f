import { expect, test } from "vitest";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { agentTool } from "@/testing/agents";
import { assistant, component, condition, forEach, model, roundRobin, scripted } from "@/testing/components";
import { contents, serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { lines, runTeam } from "@/testing/run-team";

const asked = ({ messages }) => messages.at(-1).content;
const agentAt = ({ url }, name = "writer") => assistant(name, model(url, { api_key: "test-key" }));
const answersOf = async (team, task?) => JSON.parse((await runTeam(team, { task })).messages.at(-1).content);

test("the answers are in the items' order, whichever ends first, and each copy hears only its task", async () => {
  const last = latch();
  const server = await serve(async (request) => {
    if (asked(request).includes("north")) await last.opened;
    if (asked(request).includes("west")) last.open();
    return asked(request).toUpperCase();
  });
  const each = forEach(agentAt(server), { task: "on {{item.name}}", concurrency: 2 });
  const task = JSON.stringify(["north", "south", "west"].map((name) => ({ name })));
  const { messages } = await runTeam(roundRobin([each, agentAt(server, "editor")]), { task });
  expect(messages.map(({ source }) => source)).toEqual(["user", "each", "editor"]);
  expect(messages[1].content).toBe('["ON NORTH","ON SOUTH","ON WEST"]');
  expect(server.requests.map(contents)).toEqual([["on north"], ["on south"], ["on west"], [task, messages[1].content]]);
});

test("no more items are under way than it allows, those of an inner for-each included", async () => {
  let [open, most] = [0, 0];
  const full = latch();
  const server = await serve(async () => {
    most = Math.max(most, ++open);
    if (open === 100) full.open();
    await full.opened;
    open--;
    return "ok";
  });
  const inner = forEach(agentAt(server), { name: "inner", items: "{{item}}", concurrency: 100 });
  const items = Array(3).fill(Array(52).fill(0));
  expect(await answersOf(forEach(inner, { items, concurrency: 2 }))).toEqual(Array(3).fill(Array(52).fill("ok")));
  expect(most).toBe(100);
});

test("an item's answer is the last message but for a stop word, or the last of the agent that is named", async () => {
  const team = (verdict) =>
    roundRobin([assistant("writer", scripted("Draft.", "Final.")), assistant("critic", scripted("No.", verdict))], {
      termination_condition: condition("TextMentionTermination", { text: "APPROVE" }),
    });
  expect(await answersOf(forEach(team("APPROVE")), "[1, 2]")).toEqual(["Final.", "Final."]);
  expect(await answersOf(forEach(team("I APPROVE")), "[1]")).toEqual(["I APPROVE"]);
  expect(await answersOf(forEach(team("I APPROVE"), { answer_from: "writer" }), "[1]")).toEqual(["Final."]);
  expect(diagnose(forEach(team("APPROVE"), { answer_from: "author" }))[0].message).toMatch(/author.*writer, critic/);
  const early = roundRobin(team("").config.participants, { max_turns: 1 });
  await expect(answersOf(forEach(early, { answer_from: "critic" }), "[1]")).rejects.toThrow("before critic had spoken");
});

test("an empty list gives an empty list, and anything else that is no list is named", async () => {
  const each = forEach(assistant("writer", scripted()));
  expect(await answersOf(each, "[]")).toEqual([]);
  await expect(answersOf(each, "north, south")).rejects.toThrow("each needs a list of items, but got “north, south”");
  await expect(answersOf(each, '{"a": [1]}')).rejects.toThrow('{"a": [1]}');
});

test("the limit on items counts those of inner for-eaches", async () => {
  const writer = assistant("writer", scripted("ok"));
  await expect(answersOf(forEach(writer, { items: Array(1001).fill(0) }))).rejects.toThrow("TEAMWRIGHT_MAX_ITEMS");
  const inner = forEach(writer, { name: "inner", items: Array(40).fill(0) });
  await expect(answersOf(forEach(inner, { items: Array(40).fill(0) }))).rejects.toThrow("for each of 40 outer items");
});

test("a failure starts no further item, unless it is only to be marked; a bad key always ends the run", async () => {
  const statuses = { bad: 400, locked: 401 };
  const server = await serve((request) => ({ text: "Said.", status: statuses[asked(request)] }));
  const each = (fields) => forEach(agentAt(server), { concurrency: 1, ...fields });
  await expect(answersOf(each({}), '["a", "bad", "c"]')).rejects.toThrow("each failed at item 2 of 3 (bad): ");
  expect(server.requests.map(asked)).toEqual(["a", "bad"]);
  const lenient = each({ continue_on_error: true });
  const marked = { failed: true, item: "bad", error: expect.stringContaining("400 Said") };
  expect(await answersOf(lenient, '["a", "bad", "c"]')).toEqual(["Said.", marked, "Said."]);
  await expect(answersOf(lenient, '["locked"]')).rejects.toMatchObject({ code: "model_key" });
});

test("the outer team's stop condition sees nothing of the items' talk", async () => {
  const inner = roundRobin([assistant("writer", scripted("Text.")), assistant("critic", scripted("DONE"))]);
  const team = roundRobin([forEach(inner, { answer_from: "writer" }), assistant("editor", scripted("DONE"))], {
    termination_condition: condition("TextMentionTermination", { text: "DONE" }),
  });
  expect(lines((await runTeam(team, { task: "[1, 2]" })).messages)).toHaveLength(3);
});

test("it works as a tool, and a swarm warns that it cannot hand off", async () => {
  const each = forEach(assistant("writer", scripted("ok")), { items: [1, 2] });
  const boss = assistant("boss", scripted([["each", { task: "Go." }]]), { tools: [agentTool(each)] });
  expect((await runTeam(boss, { task: "Go." })).messages.at(-1).content).toContain('["ok","ok"]');
  const desk = assistant("desk", scripted("Hi."), { handoffs: ["each"] });
  const swarm = component("autogen_agentchat.teams.Swarm", "team", { participants: [desk, each], max_turns: 3 });
  expect(diagnose(swarm).map(({ message }) => message)).toEqual([expect.stringContaining("each cannot hand off")]);
});
