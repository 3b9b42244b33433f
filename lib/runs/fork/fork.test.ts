import { expect, onTestFinished, test, vi } from "vitest";
import { assistant, component, condition, httpTool, model, person, roundRobin, scripted } from "@/testing/components";
import { contents, eventIdOf, forkOf, playOut, serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";
import { forkRun, startRun } from "@/testing/start-run";
import { flow, team } from "@/testing/teams";

const agents = (server, names, fields = {}) => names.map((name) => assistant(name, model(server.url), fields));
const until = (className, config) => ({ termination_condition: condition(className, config) });
const sources = ({ result }) => result.messages.map(({ source }) => source).join(" ");

async function played(root, task = "Go.", grant = "everything") {
  const session = await studioWith(root, grant);
  return { session, run: await playOut(session, await session.start(task)) };
}

test("the author and the stop condition see an edit", async () => {
  const server = await serve();
  const pair = roundRobin(agents(server, ["ann", "bob"]), {
    max_turns: 3,
    ...until("TextMentionTermination", { text: "DONE" }),
  });
  const { session, run } = await played(pair);
  const eventId = eventIdOf(run, "Reply 1.");

  await forkOf(session, run.id, { eventId, content: "Mine." });
  expect(server.requests.at(-1).messages.slice(1)).toMatchObject([
    { role: "assistant", content: "Mine." },
    { role: "user", content: "Reply 4." },
  ]);
  const { result } = await forkOf(session, run.id, { eventId, content: "DONE" });
  expect([lines(result.messages), result.stop_reason]).toEqual([["user: Go.", "ann: DONE"], "Text 'DONE' mentioned"]);
});

test("an edited tool call is made as edited, and a text that does not fit is refused", async () => {
  const server = await serve();
  const calls = [
    ["order", { item: "tea" }],
    ["order", { item: "jam" }],
  ];
  const { session, run } = await played(assistant("ann", scripted(calls), { tools: [httpTool(server.port)] }));
  const eventId = run.events.find(({ event }) => event.type === "ToolCallRequestEvent").seq;

  await forkOf(session, run.id, { eventId, content: JSON.stringify(['{"item": "rum"}', '{"item": "gin"}']) });
  expect(
    server.toolRequests
      .slice(2)
      .map(({ body }) => JSON.parse(body).item)
      .sort(),
  ).toEqual(["gin", "rum"]);
  await expect(forkOf(session, run.id, { eventId, content: "rum" })).rejects.toThrow("a JSON list of 2 texts");
  await expect(forkOf(session, run.id, { eventId: 2, content: "rum" })).rejects.toThrow("no text to replace");
  await expect(forkOf(session, run.id, { eventId: 99 })).rejects.toThrow("no event 99");
  expect((await session.studio.sessions.list({ limit: 9 })).items).toHaveLength(2);
});

test.each([
  ["a higher limit", ["ann", "bob"], 4, "user ann bob ann"],
  ["a limit that is passed already", ["ann", "bob"], 2, "user ann bob"],
  ["one more member", ["ann", "bob", "cat"], 5, "user ann bob cat ann"],
  ["other members", ["dan"], 4, "user ann bob dan"],
])("a run that had ended goes on under %s", async (_, names, max_messages, expected) => {
  const server = await serve();
  const teamOf = (members, limit) =>
    roundRobin(agents(server, members), until("MaxMessageTermination", { max_messages: limit }));
  const { session, run } = await played(teamOf(["ann", "bob"], 3));
  const fork = await forkOf(session, run.id, {
    eventId: eventIdOf(run, "Reply 2."),
    component: teamOf(names, max_messages),
  });

  expect(sources(fork)).toBe(expected);
  for (const request of server.requests.slice(2))
    expect(contents(request).slice(0, 3)).toEqual(["Go.", "Reply 1.", "Reply 2."]);
});

test("a graph goes on along the new graph's edges", async () => {
  const server = await serve();
  const graph = (edges) => flow(edges, { participants: agents(server, Object.keys(edges)) });
  const { session, run } = await played(graph({ ann: ["bob"], bob: [] }));
  const longer = graph({ ann: ["bob"], bob: ["cat"], cat: [] });
  expect(sources(await forkOf(session, run.id, { eventId: eventIdOf(run, "Reply 2."), component: longer }))).toBe(
    "user ann bob cat",
  );
  const other = graph({ ann: ["cat"], cat: [] });
  expect(sources(await forkOf(session, run.id, { eventId: eventIdOf(run, "Reply 1."), component: other }))).toBe(
    "user ann cat",
  );
});

test("a turn that has begun is finished, whoever a new selector would have picked", async () => {
  const server = await serve(({ messages }) =>
    messages.at(-1).role === "tool" ? "Ordered." : { calls: [["order", { item: "tea" }]] },
  );
  const bob = assistant("bob", model(server.url), { tools: [httpTool(server.port)], reflect_on_tool_use: true });
  const teamOf = (others, picks) =>
    team("SelectorGroupChat", [assistant("ann", scripted("Hi.")), bob, ...others], {
      model_client: scripted(...picks),
      max_turns: 2,
    });
  const { session, run } = await played(teamOf([], ["ann"]));
  const eventId = run.events.find(({ event }) => event.type === "ToolCallExecutionEvent").seq;
  const fork = await forkOf(session, run.id, { eventId, component: teamOf([person("kit")], ["ann", "kit"]) });

  expect(lines(fork.result.messages).at(-1)).toBe("bob: Ordered.");
  expect(server.toolRequests).toHaveLength(1);
});

test("a team without the inner team that was speaking is told what it said", async () => {
  const server = await serve();
  const { session, run } = await played(roundRobin([roundRobin(agents(server, ["ann", "bob"]))]));
  const fork = await forkOf(session, run.id, {
    eventId: eventIdOf(run, "Reply 1."),
    component: agents(server, ["cat"])[0],
  });

  expect(lines(fork.result.messages)).toEqual(["user: Go.", "ann: Reply 1.", "cat: Reply 3."]);
  expect(contents(server.requests[2])).toEqual(["Go.", "Reply 1."]);
});

test("a fork of a fork keeps each edit and each team's part, before or after the first fork", async () => {
  const server = await serve();
  const teamOf = (system_message) => roundRobin(agents(server, ["ann", "bob"], { system_message }), { max_turns: 4 });
  const { session, run } = await played(teamOf("One."));
  const first = await forkOf(session, run.id, {
    eventId: eventIdOf(run, "Reply 2."),
    content: "Edit.",
    component: teamOf("Two."),
  });

  await forkOf(session, first.id, {
    eventId: eventIdOf(first, "Reply 5."),
    content: "Again.",
    component: teamOf("Three."),
  });
  expect(server.requests.slice(6).map(contents)).toEqual([["Three.", "Go.", "Reply 1.", "Edit.", "Again."]]);
  await forkOf(session, first.id, { eventId: eventIdOf(first, "Reply 5.") });
  expect(server.requests.slice(7).map(contents)).toEqual([["Two.", "Go.", "Reply 1.", "Edit.", "Reply 5."]]);
  await forkOf(session, first.id, { eventId: eventIdOf(first, "Reply 1.") });
  expect(contents(server.requests[8])).toEqual(["Two.", "Go.", "Reply 1."]);
});

test("a forked session has the earlier runs and the files, outlives the original and a restart, and keeps its team", async () => {
  const server = await serve();
  const teamOf = (system_message) => roundRobin([...agents(server, ["ann"], { system_message }), person()]);
  const long = `One. ${"A text long enough to be stored apart. ".repeat(3)}`;
  const { session, run: earlier } = await played(teamOf("Old."), long);
  await session.studio.attachments.attach(session.sessionId, "", [{ name: "notes.txt", bytes: Buffer.from("kept") }]);
  const run = await playOut(session, await session.start("Two."));
  await playOut(session, await session.start("Three."));

  const eventId = eventIdOf(run, "Two.");
  const id = await forkRun(session.studio, run.id, {
    eventId,
    content: "Other.",
    component: teamOf("New."),
    trust: true,
  });
  const { sessionId } = await session.until(id, "waiting");
  await session.studio.sessions.delete(session.sessionId);
  await session.restart();
  expect((await playOut(session, id)).origin).toMatchObject({
    kind: "fork",
    runId: run.id,
    sessionId: session.sessionId,
    eventId,
  });
  await playOut(session, await startRun(session.studio, sessionId, "More."));

  expect(server.requests.slice(3).map(contents)).toEqual([
    ["New.", long, "Reply 1.", "Yes.", "Other."],
    ["New.", long, "Reply 1.", "Yes.", "Other.", "Reply 4.", "Yes.", "More."],
  ]);
  const { items } = await session.studio.runs.list(sessionId, { limit: 9 });
  const copy = await playOut(session, items.at(-1).id);
  expect([items.length, copy.events, copy.usage.calls]).toEqual([3, earlier.events, 0]);
  expect(String(await session.studio.attachments.read(sessionId, "notes.txt"))).toBe("kept");
});

test.each(["running", "stopped", "failed"])("a %s run can be forked", async (status) => {
  const second = status === "failed" ? { status: 400, text: "no" } : { text: "late", hold: latch().opened };
  const server = await serve((_, count) => (count === 2 ? second : `Reply ${count}.`));
  const session = await studioWith(roundRobin(agents(server, ["ann", "bob"])));
  const id = await session.start("Go.");
  await expect.poll(() => server.requests.length).toBe(2);
  if (status === "stopped") await session.studio.runs.stop(id);
  const events = await session.studio.runs.events(await session.until(id, status));

  const fork = await forkOf(session, id, { eventId: events.at(-1).seq });
  expect(lines(fork.result.messages)).toEqual(["user: Go.", "ann: Reply 1.", "bob: Reply 3."]);
  expect((await session.studio.runs.get(id)).status).toBe(status);
});

test("a time limit does not count the time between a run and its fork", async () => {
  const server = await serve();
  const pair = roundRobin(agents(server, ["ann", "bob"]), {
    max_turns: 3,
    ...until("TimeoutTermination", { timeout_seconds: 600 }),
  });
  const { session, run } = await played(pair);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 86_400_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(sources(await forkOf(session, run.id, { eventId: eventIdOf(run, "Reply 1.") }))).toBe("user ann bob ann");
});

test("a fork's team is validated, reviewed and parted from its keys like any other", async () => {
  const server = await serve();
  const { session, run } = await played(agents(server, ["ann"])[0], "Go.", "endpoints");
  const { teams, runs, secrets } = session.studio;
  const fork = (component) => forkRun(session.studio, run.id, { eventId: 1, component });
  const withKey = (api_key) => assistant("ann", model(server.url, { api_key }));

  await expect(fork(component("no.such.Team", "team"))).rejects.toMatchObject({ code: "invalid_team" });
  await secrets.set("MY_KEY", "sk-the-users-own-secret");
  await expect(fork(withKey(`\${MY_KEY}`))).rejects.toMatchObject({
    review: [{ action: "send_secret", secret: "MY_KEY" }],
  });
  expect((await teams.list({ limit: 9 })).items).toHaveLength(1);

  const id = await fork(withKey("sk-written-in-the-request"));
  await playOut(session, id);
  expect(server.requests[1].headers.authorization).toBe("Bearer sk-written-in-the-request");
  expect(JSON.stringify([await runs.input(id), await teams.list({ limit: 9 })])).not.toContain("sk-written");
});

test("each changed team gets a name of its own, in a fork of a fork too", async () => {
  const desk = (reply) => ({ ...roundRobin([assistant("ann", scripted(reply))]), label: "Desk" });
  const { session, run } = await played(desk("One."));
  const fork = await forkOf(session, run.id, { eventId: 1, component: desk("Two.") });
  await forkOf(session, run.id, { eventId: 1, component: desk("Three.") });
  await forkOf(session, fork.id, { eventId: 1, component: { ...desk("Four."), label: "Desk (fork)" } });
  const { items } = await session.studio.teams.list({ limit: 9 });
  expect(items.map(({ name }) => name).sort()).toEqual(["Desk", "Desk (fork 2)", "Desk (fork 3)", "Desk (fork)"]);
});

test("what a call was sent is read back when its caller's name is long, or holds a pattern's signs", async () => {
  const server = await serve();
  const { session, run } = await played(roundRobin(agents(server, ["a_b", "axb", "n".repeat(64)]), { max_turns: 6 }));
  const calls = run.events.flatMap(({ event }) => (event.type === "ModelCallStarted" ? event.call : []));
  const details = await Promise.all(calls.map((call) => session.studio.runs.modelCall(run.id, call)));
  expect(details.map(({ sent }) => contents(sent))).toEqual(server.requests.map(contents));
  expect(details.map(({ request }) => contents(request))).toEqual(server.requests.map(contents));
});
