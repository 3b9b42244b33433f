import { expect, test, vi } from "vitest";
import { assistant, model, person, roundRobin } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

const teamAt = (url) => ({ ...roundRobin([assistant("ann", model(url)), person()]), description: "Helps." });
const withJunk = (junk) => JSON.stringify(teamAt("http://127.0.0.1:9/v1")).replace(/\}$/, `,"junk":${junk}}`);
const EMPTY_OBJECTS = `[${"{},".repeat(3_000_000)}{}]`;

async function setUp() {
  const api = await apiWith(teamAt);
  async function post(path, body) {
    const headers = typeof body === "string" ? { "content-type": "application/json" } : {};
    const response = await fetch(api.origin + path, { method: "POST", body, headers });
    return { status: response.status, text: await response.text() };
  }
  return { ...api, post };
}

test("a body past a limit gets a 4xx that names it, on every kind of route", async () => {
  const { post, sessionId } = await setUp();
  const refusal = (status, words) => ({ status, text: expect.stringContaining(words) });
  const huge = withJunk(EMPTY_OBJECTS);
  for (const path of ["/api/teams", "/api/teams/import?name=team.json", "/v1/chat/completions", "/mcp"]) {
    expect(await post(path, huge), path).toEqual(refusal(413, "TEAMWRIGHT_MAX_JSON_VALUES"));
    expect(await post(path, "[".repeat(50_000)), path).toEqual(refusal(400, "levels deep"));
  }
  const form = new FormData();
  for (let index = 0; index <= 1000; index++) form.append("file", new Blob(["a"]), "a.txt");
  expect(await post(`/api/sessions/${sessionId}/runs`, form)).toEqual(refusal(413, "TEAMWRIGHT_MAX_FORM_PARTS"));
});

test("a large file is read in a thread, which knows a raised limit", async () => {
  const { post } = await setUp();
  const file = withJunk(JSON.stringify(Array(10).fill(Array(11_000).fill(0))));
  expect((await post("/api/teams/import?name=team.json", file)).status).toBe(413);
  vi.stubEnv("TEAMWRIGHT_MAX_JSON_VALUES", "200000");
  expect((await post("/api/teams/import?name=team.json", file)).status).toBe(201);
  vi.unstubAllEnvs();
});

test("lists parse no config, and a large team from an earlier release is read once and still opens", async () => {
  const { origin, studio, teamId, query } = await setUp();
  const part = await studio.library.save({ name: "Local", component: model("http://127.0.0.1:9/v1") });
  const linked = roundRobin([assistant("bob", part.component)]);
  const user = (await studio.teams.import({ ...linked, junk: "x".repeat(50_000) }, "nothing")).team;
  const stored = withJunk(`[${"{},".repeat(150_000)}{}]`);
  await query(`update teams set component = '${stored}', outline = null, outlined_bytes = null where id = '${teamId}'`);
  const get = async (path) => (await fetch(origin + path)).json();
  await get("/api/teams");

  const parse = vi.spyOn(JSON, "parse");
  const [list, models, library] = [
    await get("/api/teams"),
    await get("/v1/models"),
    await get(`/api/library/${part.id}`),
  ];
  const tools = await fetch(`${origin}/mcp`, {
    method: "POST",
    headers: { "content-type": "application/json", accept: "application/json, text/event-stream" },
    body: JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/list" }),
  }).then((response) => response.text());
  const longest = Math.max(...parse.mock.calls.map(([text]) => text.length));
  parse.mockRestore();

  expect(longest).toBeLessThan(10_000);
  expect(list.items).toMatchObject([{ damaged: false }, { damaged: false }]);
  expect(models.data).toHaveLength(2);
  expect(library.usedBy).toEqual([{ id: user.id, name: user.name }]);
  expect(tools).toMatch(/Helps\..*Its members are bob\./);
  expect((await studio.teams.get(teamId)).component.junk).toHaveLength(150_001);
});
