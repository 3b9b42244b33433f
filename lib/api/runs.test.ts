import { afterAll, beforeAll, expect, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { contents, serve } from "@/testing/forking";
import { lines } from "@/testing/run-team";
import { StudioProcess } from "@/testing/studio-process";

const studio = new StudioProcess({ env: { MY_KEY: "sk-the-users-own-secret" } });
beforeAll(() => studio.start(), 60_000);
afterAll(() => studio.remove());

const pair = (client, fields = {}) => roundRobin(["ann", "bob"].map((name) => assistant(name, client, fields)));

async function refusal(path, body) {
  const response = await studio.fetch(`/api${path}`, { method: "POST", body: JSON.stringify(body) });
  return [response.status, (await response.json()).error.code];
}

test("a run is forked by an SSE id, with an edit and a new team, and says what it cost", async () => {
  const server = await serve();
  const id = await studio.run(await studio.session(pair(model(server.url))), "Go.");
  const events = await studio.allEvents(id);
  const at = events.findIndex(({ content }) => content === "Reply 1.");
  const eventId = events[at].sseId;
  const price = { model: "test-model", input: 1000, output: 1000 };
  await studio.api("PUT", "/prices", price);

  const component = pair(model(server.url), { system_message: "New." });
  const fork = await studio.api("POST", `/runs/${id}/fork`, { eventId, content: "Edited.", component });
  expect((await studio.allEvents(fork.id)).slice(0, at + 1)).toEqual([
    ...events.slice(0, at),
    { ...events[at], content: "Edited." },
  ]);
  const run = await studio.api("GET", `/runs/${fork.id}`);
  expect(lines(run.result.messages)).toEqual(["user: Go.", "ann: Edited.", "bob: Reply 3."]);
  expect(contents(server.requests[2])).toEqual(["New.", "Go.", "Edited."]);
  expect(run).toMatchObject({
    sessionId: fork.sessionId,
    origin: { kind: "fork", runId: id },
    usage: { calls: 1, cost: 0.018 },
  });
  expect(run.inheritedUsage).toEqual({ prompt_tokens: 11, completion_tokens: 7, calls: 1, unpriced_calls: 1 });
  expect(JSON.stringify((await studio.api("GET", `/runs/${fork.id}/team`)).component)).toContain("New.");

  expect((await studio.api("GET", "/prices")).items).toEqual([price]);
  await studio.api("DELETE", "/prices?model=TEST-MODEL");
  expect((await studio.api("GET", "/prices")).items).toEqual([]);

  const withSecret = pair(model(server.url, { api_key: `\${MY_KEY}` }));
  expect(await refusal(`/runs/${id}/fork`, { eventId, component: withSecret })).toEqual([403, "consent_required"]);
  expect(await refusal(`/runs/${id}/fork`, { eventId, component: roundRobin([]) })).toEqual([400, "invalid_team"]);
  for (const body of [{}, { eventId: "x" }, { eventId: "0" }, { eventId: "999" }]) {
    expect(await refusal(`/runs/${id}/fork`, body)).toEqual([400, "bad_request"]);
  }
  expect(await refusal("/runs/none/fork", { eventId })).toEqual([404, "not_found"]);
  expect(await refusal(`/runs/${id}/retry`, {})).toEqual([409, "conflict"]);
});

test("an earlier version is run on a budget, and the retry goes on with that version", async () => {
  const server = await serve();
  const sessionId = await studio.session(pair(model(server.url), { system_message: "Old." }));
  const { teamId } = await studio.api("GET", `/sessions/${sessionId}`);
  await studio.api("PUT", `/teams/${teamId}`, { component: pair(model(server.url), { system_message: "New." }) });

  const body = { task: "Go.", revision: 1, budget: { max_tokens: 10 } };
  const { id } = await studio.api("POST", `/sessions/${sessionId}/runs`, body);
  expect(await studio.finished(id)).toMatchObject({
    status: "stopped",
    result: { stop_reason: expect.stringContaining("budget") },
  });
  const retry = await studio.api("POST", `/runs/${id}/retry`);
  expect(await studio.finished(retry.id)).toMatchObject({ status: "completed", sessionId, teamRevision: 1 });
  expect(server.requests.map(contents)).toEqual([
    ["Old.", "Go."],
    ["Old.", "Go.", "Reply 1."],
  ]);
});
