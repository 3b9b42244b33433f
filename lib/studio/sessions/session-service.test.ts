import { expect, onTestFinished, test } from "vitest";
import { withExtension } from "@/lib/config/component";
import { assistant, calculator, component, model, person, roundRobin, scripted } from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";

async function modelServer() {
  const server = await startModelServer();
  onTestFinished(server.close);
  return server;
}

test("after a reset the model hears nothing of before, and the history marks the place", async () => {
  const server = await modelServer();
  const { studio, sessionId, complete } = await studioWith(roundRobin([assistant("ann", model(server.url))]));
  await complete("One.");
  await studio.sessions.reset(sessionId);
  await complete("Two.");

  expect(server.requests[1].messages.map(({ content }) => content)).toEqual(["Two."]);
  expect(await studio.sessions.history(sessionId)).toMatchObject({
    runs: [{}, {}],
    replacements: [{ cause: "reset" }],
  });
});

test("a session that waits cannot be reset", async () => {
  const { studio, sessionId, start, until } = await studioWith(roundRobin([person()]));
  await until(await start("Hello?"), "waiting");
  await expect(studio.sessions.reset(sessionId)).rejects.toMatchObject({ code: "conflict" });
  expect(await studio.sessions.get(sessionId)).toMatchObject({ isWaiting: true });
});

test("a handoff to the user leaves the session waiting, until it is reset", async () => {
  const participants = [assistant("ann", scripted([["transfer_to_user", {}]]), { handoffs: ["user"] })];
  const { studio, sessionId, complete } = await studioWith(
    component("autogen_agentchat.teams.Swarm", "team", { participants }),
  );
  await complete("Help.");
  expect(await studio.sessions.get(sessionId)).toMatchObject({ status: "completed", isWaiting: true });
  await studio.sessions.reset(sessionId);
  expect(await studio.sessions.get(sessionId)).toMatchObject({ isWaiting: false });
});

test("an edit is told of until the next run, and a moved card is no edit", async () => {
  const server = await modelServer();
  const [ann, bob] = ["ann", "bob"].map((name) => assistant(name, model(server.url)));
  const { studio, teamId, sessionId, complete } = await studioWith(roundRobin([ann]));
  const edit = async (team) => {
    await studio.teams.save(teamId, { component: team });
    return studio.sessions.teamChange(sessionId);
  };
  await complete("One.");

  expect(await edit(roundRobin([withExtension(ann, { position: { x: 1, y: 2 } })]))).toMatchObject({ isEdited: false });
  const guestMoved = withExtension(roundRobin([ann]), { places: { user: { x: 1, y: 2 } } });
  expect(await edit(guestMoved)).toMatchObject({ isEdited: false });
  expect(await edit(roundRobin([ann, bob]))).toEqual({ isEdited: true, afresh: ["bob"] });
  await complete("Two.");
  expect(server.requests[1].messages.map(({ content }) => content)).toEqual(["One.", "Reply 1.", "Two."]);
  expect(await studio.sessions.teamChange(sessionId)).toMatchObject({ isEdited: false });
});

test("the state of an edited team can be loaded again before its next run", async () => {
  const server = await modelServer();
  const [ann, bob] = ["ann", "bob"].map((name) => assistant(name, model(server.url)));
  const { studio, teamId, sessionId, complete } = await studioWith(roundRobin([ann]));
  await complete("One.");
  await studio.teams.save(teamId, { component: roundRobin([ann, bob]) });

  const state = await studio.sessions.state(sessionId);
  expect(await studio.sessions.replaceState(sessionId, state)).toEqual(state);
  await complete("Two.");
  expect(server.requests[1].messages.map(({ content }) => content)).toEqual(["One.", "Reply 1.", "Two."]);
});

test("an export holds every message, and an open fence does not swallow what follows", async () => {
  const replies = scripted([["calculator", { expression: "6 * 7" }]], "Cut off:\n```js\nlet a");
  const { studio, sessionId, complete } = await studioWith(
    roundRobin([assistant("ann", replies, { tools: [calculator()], reflect_on_tool_use: true })]),
  );
  const { messages } = await complete("京都 <b>/ sum?");

  const markdown = await studio.sessions.export(sessionId, "markdown");
  expect(markdown.name).toBe("京都-b-sum.md");
  expect([...markdown.pieces].join("")).toContain("# 京都 \\<b\\>/ sum?\n");
  expect([...markdown.pieces].join("")).toContain("**calculator** answered:\n\n```\n42\n```");
  expect([...markdown.pieces].join("")).toContain("let a\n```\n\n*Maximum number of turns 1 reached.*");
  expect(JSON.parse([...(await studio.sessions.export(sessionId, "json")).pieces].join("")).runs).toMatchObject([
    { status: "completed", messages },
  ]);
});
