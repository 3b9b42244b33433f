// Every way in starts a run by the same rules.
import { expect, test } from "vitest";
import { apiKeyCaller } from "@/lib/auth/caller";
import { assistant, condition, httpTool, model, roundRobin } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";

const desk = (url) => ({ ...roundRobin([assistant("ann", model(url))]), label: "Desk" });
const chat = (content, fields) => ({ model: "Desk", messages: [{ role: "user", content }], ...fields });

function form(task) {
  const body = new FormData();
  body.set("task", task);
  body.set("file", new File(["Milk."], "order.txt"));
  return body;
}

async function setUp(script?, makeTeam = desk, limits?) {
  const api = await apiWith(makeTeam, script, limits);
  async function send(path, body, { key = "", method = "POST", signal } = {}) {
    const headers = {
      "idempotency-key": key,
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
    };
    const isForm = body instanceof FormData;
    if (isForm) delete headers["content-type"];
    const response = await fetch(api.origin + path, {
      method,
      headers,
      body: isForm ? body : JSON.stringify(body),
      signal,
    });
    const text = await response.text();
    return { status: response.status, text, body: text.startsWith("{") ? JSON.parse(text) : undefined };
  }
  const count = async (table) => (await api.query(`select count(*) from ${table}`))[0];
  const read = async (path) => (await send(path, undefined, { method: "GET" })).body;
  return { ...api, send, count, read };
}

const mcpCall = (task) => ({
  jsonrpc: "2.0",
  id: 1,
  method: "tools/call",
  params: { name: "Desk", arguments: { task } },
});

/** Each gives a request that starts a run, once `failed` is a run that has failed. */
const WAYS = {
  "a session": ({ sessionId }) => [`/api/sessions/${sessionId}/runs`, { task: "Hi." }],
  "a session, with a file": ({ sessionId }) => [`/api/sessions/${sessionId}/runs`, form("Hi.")],
  "a new session, with a file": ({ teamId }) => [`/api/teams/${teamId}/runs`, form("Hi.")],
  "a retry": ({ failed }) => [`/api/runs/${failed}/retry`, {}],
  "a fork": ({ failed }) => [`/api/runs/${failed}/fork`, { eventId: 1 }],
  "a fork with a new team": ({ failed, model }) => [
    `/api/runs/${failed}/fork`,
    { eventId: 1, component: desk(model.url) },
  ],
  "/v1": () => ["/v1/chat/completions", chat("Hi.")],
  "/mcp": () => ["/mcp", mcpCall("Hi.")],
  "/predict": () => ["/predict/Hi.", undefined, "GET"],
};

test.each(Object.keys(WAYS))("requests to %s that share a key start one run, also at once", async (way) => {
  const api = await setUp((_, count) => (count === 1 ? { status: 400, text: "No." } : `Reply ${count}.`));
  const { id: failed } = await api.until(await api.start("Fail."), "failed");
  const send = () => {
    const [path, body, method] = WAYS[way]({ ...api, failed });
    return api.send(path, body, { key: "one", method });
  };

  const answers = [...(await Promise.all([send(), send(), send()])), await send()];
  const [id, ...others] = (await api.query("select id from runs")).filter((one) => one !== failed);
  expect(others).toEqual([]);
  const { sessionId } = await api.until(id, "completed");
  for (const { text } of answers) expect(text).toContain(way.startsWith("/") ? "Reply 2." : id);
  expect(api.model.requests).toHaveLength(2);
  expect(await api.count("sessions")).toBe(sessionId === api.sessionId ? 1 : 2);
  expect(await api.count("teams")).toBe(way.endsWith("new team") ? 2 : 1);
  expect(await api.read(`/api/runs/${id}`)).toMatchObject({ source: "api", caller: "owner", answer: "Reply 2." });
});

test.each(["again=1", "null"])("a retry ignores the body %s, as it did when it took none", async (body) => {
  const api = await setUp((_, count) => (count === 1 ? { status: 400, text: "No." } : "Yes."));
  const { id } = await api.until(await api.start("Fail."), "failed");
  expect((await fetch(`${api.origin}/api/runs/${id}/retry`, { method: "POST", body })).status).toBe(201);
});

test("a fork that names only a revision takes that version of the session's team", async () => {
  const api = await setUp();
  const { id } = await api.until(await api.start("Hi."), "completed");
  const fork = (revision) => api.send(`/api/runs/${id}/fork`, { eventId: 1, revision });
  expect([(await fork(1)).status, (await fork(9)).status]).toEqual([201, 404]);
});

test("a key belongs to one caller and one request, and goes with its run", async () => {
  const api = await setUp();
  const path = `/api/teams/${api.teamId}/runs`;
  const { body: first } = await api.send(path, { task: "Hi." }, { key: "one" });
  expect(await api.send(path, { task: "Other." }, { key: "one" })).toMatchObject({
    status: 409,
    text: expect.stringContaining(first.id),
  });
  expect((await api.send(path, { task: "Hi." }, { key: "x".repeat(256) })).status).toBe(400);

  const request = { kind: "task", teamId: api.teamId, task: "Hi." };
  const start = (caller) => api.studio.starter.start(request, { caller, source: "api", idempotencyKey: "one" });
  const ofKey = await start(apiKeyCaller("k"));
  expect(ofKey).toMatchObject({ id: expect.not.stringMatching(first.id), caller: "key:k" });
  await api.studio.sessions.delete(first.sessionId);
  expect((await api.send(path, { task: "Other." }, { key: "one" })).status).toBe(201);
});

test("a refused request keeps no key, no session and no team", async () => {
  const api = await setUp(() => ({ hold: latch().opened }), desk, { maxActiveRuns: 1, maxQueuedRuns: 1 });
  const { id: running } = await api.until(await api.start("Wait."), "running");
  await expect.poll(() => api.model.requests.length).toBe(1);
  const queued = await api.start("Next.");
  const fork = () =>
    api.send(`/api/runs/${running}/fork`, { eventId: 1, component: desk(api.model.url) }, { key: "a" });
  expect([(await fork()).status, (await api.send(`/api/teams/${api.teamId}/runs`, form("Hi."))).status]).toEqual([
    429, 429,
  ]);
  expect([await api.count("sessions"), await api.count("teams")]).toEqual([1, 1]);
  await api.studio.runs.stop(queued);
  expect((await fork()).status).toBe(201);
});

test("with a key, a run goes on when its client leaves, and the client's repeat gets the whole answer", async () => {
  const reply = latch();
  const api = await setUp(() => ({ text: "All of it.", hold: reply.opened }));
  const left = new AbortController();
  const first = api.send("/v1/chat/completions", chat("Hi."), { key: "one", signal: left.signal });
  await expect.poll(() => api.model.requests.length).toBe(1);
  left.abort();
  await expect(first).rejects.toThrow();
  const second = api.send("/v1/chat/completions", chat("Hi."), { key: "one" });
  await api.read("/api/teams");
  reply.open();
  expect((await second).body.choices[0].message.content).toBe("All of it.");
});

test("a refusal lists what needs consent, and only that is allowed by sending its ids", async () => {
  const api = await setUp();
  const component = assistant("ann", model(api.model.url), { tools: [httpTool(api.model.port + 1)] });
  const { team } = await api.studio.teams.import(component, "nothing");
  const path = `/api/teams/${team.id}/runs`;
  const { status, body } = await api.send(path, { task: "Hi." });
  const origins = body.error.review.map(({ origin }) => origin);
  expect([status, body.error.code, origins.length]).toEqual([403, "consent_required", 2]);

  const allow = origins.map((origin) => `contact ${origin}`);
  expect((await api.send(path, { task: "Hi.", allow: allow.slice(1) })).body.error.review).toHaveLength(1);
  expect((await api.send(path, { task: "Hi.", allow: [...allow, "run anything"] })).status).toBe(201);
  expect((await api.studio.teams.get(team.id)).consent.toSorted()).toEqual(allow.toSorted());
});

test("a run's row counts its own calls, so a fork's copy of an earlier run costs nothing", async () => {
  const api = await setUp();
  await api.studio.prices.set({ model: "test-model", input: 1000, output: 1000 });
  await api.complete("One.");
  const { id, createdAt, startedAt, endedAt } = await api.until(await api.start("Two."), "completed");
  expect([createdAt, startedAt, endedAt].toSorted()).toEqual([createdAt, startedAt, endedAt]);
  const { body: fork } = await api.send(`/api/runs/${id}/fork`, { eventId: 1 });
  await api.until(fork.id, "completed");

  const paid = { prompt_tokens: 11, completion_tokens: 7, calls: 1, unpriced_calls: 0, cost: 0.018 };
  const usages = async (sessionId) =>
    (await api.read(`/api/sessions/${sessionId}/runs`)).items.map(({ usage }) => usage);
  expect(await usages(api.sessionId)).toEqual([paid, paid]);
  expect(await usages(fork.sessionId)).toEqual([
    paid,
    expect.objectContaining({ calls: 0, prompt_tokens: 0, cost: 0 }),
  ]);
});

test("a run's answer is what /v1 gives: not a stop word, and nothing for a failure", async () => {
  const pair = (url) => ({
    ...roundRobin([assistant("ann", model(url)), assistant("bob", model(url))], {
      termination_condition: condition("TextMentionTermination", { text: "DONE" }),
    }),
    label: "Desk",
  });
  const api = await setUp((_, count) => ["Lyon.", "DONE"][count - 1] ?? { status: 400, text: "No." }, pair);
  const { id, choices } = (await api.send("/v1/chat/completions", chat("Where?"))).body;
  const { answer } = await api.read(`/api/runs/${id.replace("chatcmpl-", "")}`);
  expect([choices[0].message.content, answer]).toEqual(["Lyon.", "Lyon."]);
  const failed = await api.until(await api.start("Again."), "failed");
  expect((await api.read(`/api/runs/${failed.id}`)).answer).toBeNull();
});
