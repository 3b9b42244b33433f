import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, onTestFinished, test } from "vitest";
import { assistant, component, httpTool, model, roundRobin } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

const FIELDS = {
  customer: { type: "string", pattern: "^C-" },
  seats: { type: "integer", default: 1 },
  tags: { type: "array", items: { type: "string" } },
};

function desk(url, properties: object = FIELDS, system_message = "{{inputs}}") {
  const required = ["customer", "region"].filter((name) => name in properties);
  const team = roundRobin([assistant("clerk", model(url), { system_message })]);
  return { ...team, label: "desk", teamwright: { inputs: { type: "object", properties, required } } };
}

/** Without a script, its model says its instructions. */
async function open(makeTeam = (url, _server) => desk(url), script = (body, _count) => body.messages[0].content) {
  const api = await apiWith(makeTeam, script);
  async function send(path, body?, method = body ? "POST" : "GET") {
    const headers = { "content-type": "application/json" };
    const response = await fetch(api.origin + path, { method, headers, body: JSON.stringify(body) });
    return { status: response.status, body: await response.json() };
  }
  async function finished({ body }) {
    await api.until(body.id, "completed");
    return (await send(`/api/runs/${body.id}`)).body;
  }
  const startSession = (inputs) => send("/api/sessions", { teamId: api.teamId, inputs });
  const save = (component) => api.studio.teams.save(api.teamId, { component, grant: "everything" });
  return { ...api, send, finished, startSession, save };
}

test("a missing or wrong input gives 400, names the field and opens no session", async () => {
  const { send, startSession, teamId } = await open();
  for (const [inputs, field, words] of [
    [undefined, "customer", "is missing"],
    [{ customer: null }, "customer", "is missing"],
    [{ customer: 7 }, "customer", "cannot be 7"],
    [{ customer: "X" }, "customer", "cannot be “X”"],
    [{ customer: "C-1", seats: "2" }, "seats", "cannot be “2”"],
    [{ customer: "C-1", seats: 2 ** 60 }, "seats", "more digits"],
    [{ customer: "C-1", tags: [1] }, "tags", "cannot be [1]"],
    [{ customer: "C-1", seat: 2 }, "seat", "Did you mean “seats”?"],
    [{ customer: `C-${"1".repeat(100_000)}` }, undefined, "100,000 characters"],
  ]) {
    for (const { status, body } of [await startSession(inputs), await send(`/api/teams/${teamId}/runs`, { inputs })]) {
      expect([status, body.error.field, body.error.message]).toEqual([400, field, expect.stringContaining(words)]);
    }
  }
  expect((await send("/api/sessions")).body.items).toEqual([]);
});

test("a session keeps its inputs through runs, a loaded state, a fork and an export", async () => {
  const { send, startSession, finished } = await open((url) => desk(url, FIELDS, "{{inputs}} {{run.time}}"));
  const inputs = { customer: `C-\${HOME} {{task}}`, seats: 1 };
  const { body: session } = await startSession({ customer: inputs.customer });
  const at = `/api/sessions/${session.id}`;
  expect(session.inputs).toEqual(inputs);

  const forged = await send(`${at}/runs`, { task: "Hi.", inputs: { customer: "C-2" } });
  expect([forged.status, forged.body.error.field]).toEqual([400, "customer"]);
  const state = { ...(await send(`${at}/state`)).body, teamwright: { inputs: { customer: "C-2" } } };
  expect((await send(`${at}/state`, state, "PUT")).status).toBe(200);

  const run = await finished(await send(`${at}/runs`, { task: "Hi." }));
  const [said, time] = run.answer.split(/ (?=\S+$)/);
  expect([JSON.parse(said), new Date(time).toISOString()]).toEqual([inputs, time]);
  expect(run).toMatchObject({ source: "api", release: null });

  const fork = await finished(await send(`/api/runs/${run.id}/fork`, { eventId: 1, content: "Hello." }));
  expect(fork.answer).toBe(run.answer);
  expect((await send(`/api/sessions/${fork.sessionId}/export`)).body.inputs).toEqual(inputs);
  expect((await send(`/api/runs/${run.id}/fork`, { eventId: 1, inputs: { customer: "C-2" } })).status).toBe(400);
});

test("a team that is edited takes the session's inputs if they still do, and a fork can add the new ones", async () => {
  const { send, startSession, finished, save, model, teamId } = await open();
  const { body: session } = await startSession({ customer: "C-1" });
  const start = () => send(`/api/sessions/${session.id}/runs`, { task: "Hi." });
  await save(desk(model.url, { customer: FIELDS.customer, plan: { type: "string", default: "free" } }));
  const run = await finished(await start());
  expect(JSON.parse(run.answer)).toEqual({ customer: "C-1", plan: "free" });

  await save(desk(model.url, { ...FIELDS, region: { type: "string" } }));
  expect((await start()).body.error).toMatchObject({ field: "region", remedy: "new_session" });
  const fork = (inputs) => send(`/api/runs/${run.id}/fork`, { eventId: 1, teamId, inputs });
  expect((await fork({})).body.error.field).toBe("region");
  const forked = await finished(await fork({ region: "North" }));
  expect(JSON.parse(forked.answer)).toEqual({ customer: "C-1", seats: 1, region: "North" });
});

test("/v1, /predict and MCP read text by the schema, and pass over what is no input", async () => {
  const { send, origin } = await open();
  const given = { customer: "C-1", seats: "3", tags: '["a"]', trace: "x" };
  const expected = { customer: "C-1", seats: 3, tags: ["a"] };

  const chat = (metadata) =>
    send("/v1/chat/completions", { model: "desk", messages: [{ role: "user", content: "Hi." }], metadata });
  expect(JSON.parse((await chat(given)).body.choices[0].message.content)).toEqual(expected);
  expect(await chat({ ...given, seats: "many" })).toMatchObject({
    status: 400,
    body: { error: { param: "metadata.seats" } },
  });

  const { body } = await send(`/predict/Hi?${new URLSearchParams(given)}`);
  expect(JSON.parse(body.data.task_result.messages[1].content)).toEqual(expected);
  expect(await send("/predict/Hi?customer=")).toMatchObject({ status: 400, body: { error: { field: "customer" } } });

  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StreamableHTTPClientTransport(new URL(`${origin}/mcp`)));
  onTestFinished(() => client.close());
  const [{ name, inputSchema }] = (await client.listTools()).tools;
  expect(inputSchema).toMatchObject({ properties: { ...FIELDS, task: {} }, required: ["task", "customer"] });
  const called = await client.callTool({ name, arguments: { task: "Hi.", ...given } });
  expect(JSON.parse(called.content[0].text)).toEqual(expected);
  expect(await client.callTool({ name, arguments: { task: "Hi." } })).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining("“customer” is missing") }],
  });
});

test("an argument named like a credential keeps its template, and an input is never read as a secret's reference", async () => {
  const json_schema = { type: "object", properties: { item: { type: "string" }, token: { type: "string" } } };
  const { send, finished, model, teamId, studio } = await open((url, { port }) => {
    const tool = httpTool(port, { scheme: "http", path: "/order/{item}", json_schema });
    const config = { name: "post", tool, arguments: { item: "{{inputs.customer}}", token: "{{inputs.customer}}" } };
    return { ...desk(url), ...roundRobin([component("teamwright.agents.Step", "agent", config)]) };
  });
  await studio.secrets.set("DESK_KEY", "not-for-the-tool");
  const customer = `C-\${DESK_KEY}`;
  await finished(await send(`/api/teams/${teamId}/runs`, { task: "Hi.", inputs: { customer } }));
  const [{ url, body }] = model.toolRequests;
  expect([decodeURIComponent(url), JSON.parse(body)]).toEqual([`/order/${customer}`, { token: customer }]);
});

test("a retry keeps the run's inputs and its time", async () => {
  const { send, finished, until, teamId, model } = await open(
    (url) => desk(url, FIELDS, "{{inputs.customer}} {{run.time}}"),
    (_body, count) => (count === 1 ? { status: 400, text: "No." } : "Done."),
  );
  const { body } = await send(`/api/teams/${teamId}/runs`, { task: "Hi.", inputs: { customer: "C-1" } });
  await until(body.id, "failed");
  await finished(await send(`/api/runs/${body.id}/retry`, {}));
  const [first, second] = model.requests.map(({ messages }) => messages[0].content);
  expect([first, second]).toEqual([expect.stringMatching(/^C-1 \d{4}-.*Z$/), first]);
});
