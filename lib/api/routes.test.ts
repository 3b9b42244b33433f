import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { assistant, calculator, model, person, roundRobin, scripted } from "@/testing/components";
import { latch, startModelServer } from "@/testing/model-server";
import { lines } from "@/testing/run-team";
import { StudioProcess } from "@/testing/studio-process";

const studio = new StudioProcess({ env: { TEAMWRIGHT_TOKEN: "a-token-of-my-own" } });
beforeAll(() => studio.start(), 60_000);
afterAll(() => studio.remove());

async function refusal(method, path, body?) {
  const response = await studio.fetch(`/api${path}`, {
    method,
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  return { status: response.status, ...(await response.json()).error };
}

const waiting = async (id) => {
  await expect.poll(async () => (await studio.api("GET", `/runs/${id}`)).status, { timeout: 20_000 }).toBe("waiting");
  return (await studio.api("GET", `/runs/${id}`)).pending;
};

test("TEAMWRIGHT_TOKEN sets the token", () => {
  expect(studio.token).toBe("a-token-of-my-own");
});

test("a team is stored whole, listed in pages, updated and deleted", async () => {
  const component = { ...roundRobin([person()]), label: "First", unknown: [1] };
  const { id } = await studio.api("POST", "/teams", { component });
  const named = await studio.api("POST", "/teams", { component: person("solo") });
  expect(await studio.api("GET", `/teams/${id}`)).toMatchObject({ id, name: "First", component });

  const first = await studio.api("GET", "/teams?limit=1");
  const second = await studio.api("GET", `/teams?limit=1&cursor=${first.next}`);
  expect([...first.items, ...second.items].map(({ name }) => name)).toEqual(["solo", "First"]);
  expect(second.next).toBeNull();

  await studio.api("PUT", `/teams/${id}`, { component: { ...component, label: "Renamed" }, revision: 1 });
  expect(await refusal("PUT", `/teams/${id}`, { component, revision: 1 })).toMatchObject({
    status: 409,
    code: "conflict",
  });
  await studio.api("DELETE", `/teams/${named.id}`);
  expect((await studio.api("GET", "/teams")).items).toMatchObject([{ name: "Renamed" }]);
});

test("a run streams chunks and numbered events, which can be read again from any point", async () => {
  const server = await startModelServer(() => ({ text: "one two three four", hold: rest.opened }));
  onTestFinished(server.close);
  const rest = latch();
  const id = await studio.run(
    await studio.session(roundRobin([assistant("ann", model(server.url), { model_client_stream: true })])),
    "Count.",
  );

  const live = [];
  for await (const event of studio.events(id)) {
    live.push(event);
    if (event.type === "ModelClientStreamingChunkEvent") rest.open();
  }
  const [chunks, stored] = [live.filter(({ sseId }) => !sseId), live.filter(({ sseId }) => sseId)];
  expect(chunks.map(({ content }) => content).join("")).toBe("one two three four");
  expect(stored.map(({ type }) => type)).toEqual([
    "TextMessage",
    "ModelCallStarted",
    "ModelCallFinished",
    "TextMessage",
    "StopDecided",
    "RunFinished",
  ]);
  expect(chunks[0].full_message_id).toBe(stored[3].id);
  expect(await studio.allEvents(id)).toEqual(stored);
  expect(await studio.allEvents(id, { "last-event-id": stored[2].sseId })).toEqual(stored.slice(3));

  const { sseId: _, ...reply } = stored[3];
  const run = await studio.api("GET", `/runs/${id}`);
  expect(run).toMatchObject({
    status: "completed",
    error: null,
    pending: [],
    result: { stop_reason: "Maximum number of turns 1 reached." },
  });
  expect(run.result.messages[1]).toEqual(reply);
});

test("a task may be a message or a list of them, and without one the team resumes", async () => {
  const session = await studio.session(roundRobin([assistant("ann", scripted("A.", "B.", "C."))]));
  const message = (content) => ({ type: "TextMessage", source: "kit", content });
  const said = async (task?) => lines((await studio.finished(await studio.run(session, task))).result.messages);
  expect(await said(message("1"))).toEqual(["kit: 1", "ann: A."]);
  expect(await said([message("2"), message("3")])).toEqual(["kit: 2", "kit: 3", "ann: B."]);
  expect(await said()).toEqual(["ann: C."]);
  expect((await studio.api("GET", `/sessions/${session}/runs`)).items).toHaveLength(3);
});

test("state moves from one session to another, and one that does not fit is refused whole", async () => {
  const team = roundRobin([assistant("ann", scripted("Hello."))]);
  const [source, target] = [await studio.session(team), await studio.session(team)];
  await studio.finished(await studio.run(source, "Hi."));
  const state = await studio.api("GET", `/sessions/${source}/state`);
  await studio.api("PUT", `/sessions/${target}/state`, state);

  const { ann: _, ...others } = state.agent_states;
  const refused = await refusal("PUT", `/sessions/${target}/state`, { ...state, agent_states: others });
  expect(refused).toMatchObject({ status: 400, code: "invalid_state", message: expect.stringContaining("ann") });
  expect(await studio.api("GET", `/sessions/${target}/state`)).toEqual(state);
});

test("input answers an approval and a question, and stop ends a waiting run", async () => {
  const tools = [{ ...calculator(), teamwright: { approval: true } }];
  const ann = assistant("ann", scripted([["calculator", { expression: "1 + 1" }]]), { tools });
  const session = await studio.session(roundRobin([ann, person("kit"), person("lee")]));
  const id = await studio.run(session, "Go.");

  const [{ requestId }] = await waiting(id);
  expect(
    await refusal("PUT", `/sessions/${session}/state`, await studio.api("GET", `/sessions/${session}/state`)),
  ).toMatchObject({ status: 409 });
  await studio.api("POST", `/runs/${id}/input`, { requestId, approve: false, content: "Not today." });
  expect(await waiting(id)).toMatchObject([{ agent: "kit" }]);
  await studio.api("POST", `/runs/${id}/input`, { content: "Fine." });
  expect(await waiting(id)).toMatchObject([{ agent: "lee" }]);
  await studio.api("POST", `/runs/${id}/stop`);

  const { status, result } = await studio.finished(id);
  expect([status, ...lines(result.messages)]).toEqual([
    "stopped",
    "user: Go.",
    "ann: The user refused this call: Not today.",
    "kit: Fine.",
  ]);
});

test("a session is renamed and deleted with its runs", async () => {
  const session = await studio.session(assistant("ann", scripted("Hello.")));
  const run = await studio.run(session, "A   first\nmessage");
  await studio.finished(run);
  expect(await studio.api("GET", `/sessions/${session}`)).toMatchObject({
    title: "A first message",
    status: "completed",
  });
  expect(await studio.api("PATCH", `/sessions/${session}`, { title: "Mine" })).toMatchObject({ title: "Mine" });
  await studio.api("DELETE", `/sessions/${session}`);
  expect(await refusal("GET", `/runs/${run}`)).toMatchObject({ status: 404 });
});

test("an unreachable model fails the run with one sentence that names the address and the remedy", async () => {
  const server = await startModelServer();
  server.close();
  const run = await studio.finished(await studio.run(await studio.session(assistant("ann", model(server.url))), "Hi."));
  expect(run).toMatchObject({
    status: "failed",
    result: null,
    error: expect.stringMatching(new RegExp(`${server.port}.*; start that server`)),
  });
});

test("a team with errors is stored, and only its run is refused", async () => {
  const session = await studio.session(roundRobin([assistant("ann", undefined)]));
  expect(await refusal("POST", `/sessions/${session}/runs`, { task: "Hi." })).toMatchObject({
    status: 400,
    code: "invalid_team",
    message: expect.stringContaining("needs a model"),
  });
});

test.each([
  ["POST", "/teams", "{not json", 400, "not valid JSON"],
  ["POST", "/teams", {}, 400, "component is missing"],
  ["POST", "/teams", { component: calculator() }, 400, "holds a tool"],
  ["POST", "/sessions", { teamId: "nope" }, 404, "no team nope"],
  ["POST", "/sessions/nope/runs", { task: [] }, 400, "task"],
  ["POST", "/sessions/nope/runs", { task: 7 }, 400, "task must be text"],
  ["GET", "/runs/nope/events", undefined, 404, "no run nope"],
  ["GET", "/teams?cursor=x", undefined, 400, "cursor"],
  ["GET", "/nothing", undefined, 404, "no such route"],
])("%s %s with %j gives %i", async (method, path, body, status, words) => {
  expect(await refusal(method, path, body)).toMatchObject({ status, message: expect.stringContaining(words) });
});
