import { expect, onTestFinished, test } from "vitest";
import { loadSnapshot } from "@/lib/runs/journal/snapshot";
import { codeRunner, executor, fenced } from "@/testing/code";
import {
  assistant,
  component,
  condition,
  forEach,
  httpTool,
  model,
  person,
  roundRobin,
  scripted,
} from "@/testing/components";
import { contents, forkOf, playOut, serve } from "@/testing/forking";
import { mcpWorkbench, unruly } from "@/testing/mcp/servers";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { retryRun } from "@/testing/start-run";
import { StudioProcess } from "@/testing/studio-process";
import { flow } from "@/testing/teams";
import { startWebServer } from "@/testing/web-server";

const asked = ({ messages }) => messages.at(-1).content;
const agentAt = ({ url }, name = "writer", fields = {}) => assistant(name, model(url, { api_key: "test-key" }), fields);
const answersIn = ({ events }) => JSON.parse(events.findLast(({ event }) => event.source === "each").event.content);
const step = (name, tool, values) => component("teamwright.agents.Step", "agent", { name, tool, arguments: values });
const letters = (text) => JSON.stringify([...text]);
const run = async (session, task) => playOut(session, await session.start(task));
const retry = async (session, { id }) => playOut(session, await retryRun(session.studio, id));

test("a studio that is killed in the middle repeats no finished item", { timeout: 60_000 }, async () => {
  const killed = latch();
  const server = await serve(async (request) => {
    if ("bf".includes(asked(request))) await killed.opened;
    return asked(request).toUpperCase();
  });
  const studio = await new StudioProcess().start();
  onTestFinished(() => studio.remove());
  const session = await studio.session(roundRobin([forEach(agentAt(server), { concurrency: 2 })]));
  const id = await studio.run(session, letters("abcdefgh"));
  await expect.poll(() => server.requests.length, { timeout: 20_000 }).toBe(6);
  await studio.stop("SIGKILL");
  killed.open();
  await studio.start();
  const events = await studio.allEvents(id);
  expect(events.findLast(({ source }) => source === "each").content).toBe(letters("ABCDEFGH"));
  expect(server.requests.slice(6).map(asked).sort()).toEqual([..."bfgh"]);
});

test("each copy plays a script from its start, and the session keeps nothing of the items", async () => {
  const team = roundRobin([assistant("writer", scripted("One.", "Two."))], { max_turns: 2 });
  const session = await studioWith(roundRobin([forEach(team)]));
  for (const items of ["abc", "de"])
    expect(answersIn(await run(session, letters(items)))).toEqual([...items].fill("Two."));
  const { positions, requests } = await loadSnapshot(session.studio.database, session.sessionId);
  expect([positions, requests]).toEqual([{}, {}]);
});

test("a fork from any event gives the same answers, and one with an edit changes that item alone", async () => {
  const server = await serve((request) => `${asked(request)}+`);
  const pair = roundRobin([agentAt(server), agentAt(server, "editor")]);
  const session = await studioWith(roundRobin([forEach(pair, { concurrency: 2 })]));
  const original = await run(session, letters("abc"));
  for (const { seq } of original.events.filter(({ seq }) => seq % 3 === 0))
    expect(answersIn(await forkOf(session, original.id, { eventId: seq }))).toEqual(["a++", "b++", "c++"]);
  const draft = original.events.find(({ event }) => event.message?.content === "c+");
  const edited = await forkOf(session, original.id, { eventId: draft.seq, content: "x" });
  expect(answersIn(edited)).toEqual(["a++", "b++", "x+"]);
  expect(server.requests.map(contents)).toContainEqual(["c", "x"]);
});

test("a fork with a changed team keeps the finished items, unless its list is another", async () => {
  const server = await serve(asked);
  const team = (fields) => roundRobin([forEach(agentAt(server), { concurrency: 1, ...fields })]);
  const session = await studioWith(team({}));
  const original = await run(session, letters("abc"));
  const eventId = original.events.find(({ event }) => event.type === "ItemFinished").seq;
  const forked = async (fields) => answersIn(await forkOf(session, original.id, { eventId, component: team(fields) }));
  expect(await forked({ task: "{{item}}!" })).toEqual(["a", "b!", "c!"]);
  expect(await forked({ items: ["x", "y"] })).toEqual(["x", "y"]);
});

test("a retry does only the items that failed or had not started, also in an inner for-each", async () => {
  let broken = "bd";
  const server = await serve((request) => ({
    text: asked(request),
    status: broken.includes(asked(request)) ? 400 : undefined,
  }));
  const inner = forEach(agentAt(server), { name: "inner", items: "{{item}}", concurrency: 1 });
  const session = await studioWith(roundRobin([forEach(inner, { concurrency: 2 })]));
  const lists = [[..."abc"], [..."d"], [..."e"]];
  const failed = await run(session, JSON.stringify(lists));
  expect(failed.outcome.error.message).toMatch(/^each failed at item 1 of 3 .*inner failed at item 2 of 3 \(b\)/);
  expect(server.requests.splice(0).map(asked).sort()).toEqual([..."abd"]);
  broken = "";
  expect(answersIn(await retry(session, failed))).toEqual(lists);
  expect(server.requests.map(asked).sort()).toEqual([..."bcde"]);
});

test("a retry calls a step again only for the item in which it failed", async () => {
  const posted = [];
  let isDown = true;
  const { origin } = await startWebServer(({ body }, response) => {
    const { item } = JSON.parse(body);
    posted.push(item);
    response.writeHead(isDown && item === "b" ? 500 : 200).end(item);
  });
  const post = step("post", httpTool(Number(new URL(origin).port), { method: "POST" }), { item: "{{item}}" });
  const session = await studioWith(forEach(post));
  const failed = await run(session, letters("abc"));
  expect(failed.status).toBe("failed");
  isDown = false;
  expect(answersIn(await retry(session, failed))).toEqual([..."abc"]);
  expect(posted.sort()).toEqual([..."abbc"]);
});

test("a graph within an item follows its own rules, and its failing end fails that item", async () => {
  const server = await serve(({ messages }) => (messages[0].content === "b" ? "No." : "Yes."));
  const giveUp = component("teamwright.agents.Fail", "agent", { name: "stop", message: "{{item}} was refused." });
  const edges = [
    { target: "writer", teamwright: { when: { op: "equals", value: "Yes." } } },
    { target: "stop", teamwright: { when: "otherwise" } },
  ];
  const participants = [agentAt(server, "critic"), assistant("writer", scripted("Done.")), giveUp];
  const graph = flow({ critic: edges, writer: [], stop: [] }, { participants });
  const session = await studioWith(forEach(graph, { continue_on_error: true }));
  const refused = { failed: true, item: "b", error: "b was refused." };
  expect(answersIn(await run(session, letters("abc")))).toEqual(["Done.", refused, "Done."]);
});

test("a fork at a marked failure does that item again", async () => {
  const server = await serve((request, count) => ({ text: asked(request), status: count === 2 ? 400 : undefined }));
  const session = await studioWith(forEach(agentAt(server), { concurrency: 1, continue_on_error: true }));
  const original = await run(session, letters("ab"));
  expect(answersIn(original)[1].failed).toBe(true);
  const eventId = original.events.find(({ event }) => event.type === "ItemFinished" && event.error).seq;
  expect(answersIn(await forkOf(session, original.id, { eventId }))).toEqual(["a", "b"]);
});

test("several items wait for approvals and questions at once, across restarts", { timeout: 60_000 }, async () => {
  const server = await serve((request) => ({ calls: [["order", { item: asked(request) }]] }));
  const tools = [{ ...httpTool(server.port), teamwright: { approval: true } }];
  const session = await studioWith(
    forEach(roundRobin([agentAt(server, "buyer", { tools }), person()]), { concurrency: 2 }),
  );
  const id = await session.start(letters("abc"));
  expect((await session.until(id, "waiting")).pending).toHaveLength(2);
  for (let count = 0; count < 6; count++) {
    await session.until(id, "waiting");
    if (count % 2) await session.restart();
    const pending = (await session.studio.runs.get(id)).pending;
    const asking = (await session.events(id)).findLast(({ request }) =>
      pending.some(({ requestId }) => requestId === request?.requestId),
    );
    const { requestId, kind } = asking.request;
    await session.studio.runs.answer(id, {
      requestId,
      ...(kind === "approval" ? { approve: true } : { content: asking.item }),
    });
    await expect.poll(async () => (await session.events(id)).some((event) => event.requestId === requestId)).toBe(true);
  }
  expect(answersIn(await playOut(session, id))).toEqual(["0:each/[0]", "0:each/[1]", "0:each/[2]"]);
  expect([server.requests.length, server.toolRequests.length]).toEqual([3, 3]);
});

test("the budget covers all items and is no item's failure, Go on finishes, and the next run hears no item", async () => {
  const server = await serve((request) => `${asked(request)}+`);
  const team = roundRobin([forEach(agentAt(server), { continue_on_error: true }), agentAt(server, "editor")]);
  const session = await studioWith({ ...team, teamwright: { budget: { max_model_calls: 3 } } });
  const stopped = await run(session, letters("abcde"));
  expect([stopped.status, server.requests.length]).toEqual(["stopped", 3]);
  expect(answersIn(await retry(session, stopped))).toEqual([..."abcde"].map((letter) => `${letter}+`));
  expect(server.requests).toHaveLength(6);
  await run(session, letters("vwxyz"));
  await run(session, "[]");
  expect(contents(server.requests.at(-1)).slice(-3)).toEqual([letters("vwxyz"), "[]", "[]"]);
});

test("the default ceiling applies to each item", { timeout: 60_000 }, async () => {
  const talk = (replies) =>
    roundRobin([assistant("writer", scripted(...Array(replies).fill("More."), "DONE"))], {
      termination_condition: condition("TextMentionTermination", { text: "DONE" }),
    });
  expect((await run(await studioWith(forEach(talk(110))), letters("abc"))).status).toBe("completed");
  const session = await studioWith(forEach(talk(305)));
  const stopped = await run(session, letters("a"));
  expect(stopped.outcome.stopReason).toMatch(/^Limit of 300 model calls for one item/);
  expect((await retry(session, stopped)).status).toBe("completed");
});

test("each item has a notebook of its own", { timeout: 120_000 }, async () => {
  const task = fenced("python", 'seen = globals().get("seen", "") + "{{item}}"', "print(seen)");
  const session = await studioWith(forEach(codeRunner(executor("notebook")), { task }));
  const finished = await run(session, letters("ab"));
  expect(answersIn(finished).map((answer) => answer.trim())).toEqual(["a", "b"]);
  const again = await run(session, letters("c"));
  expect(answersIn(again)[0].trim()).toBe("c");
  expect(again.events.filter(({ event }) => event.type === "Notice")).toEqual([]);
});

test("each item has an MCP server of its own, which ends with it", { timeout: 60_000 }, async () => {
  const server = unruly();
  const agent = assistant("ann", scripted([["pid", {}]]), { workbench: [mcpWorkbench(server.params)] });
  const session = await studioWith(forEach(agent));
  expect(new Set(answersIn(await run(session, letters("ab")))).size).toBe(2);
  expect(server.survivors()).toEqual([]);
});
