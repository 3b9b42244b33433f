import { expect, test } from "vitest";
import { assistant, calculator, condition, model, person, roundRobin } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { startWebServer } from "@/testing/web-server";

async function setUp() {
  const handle = await apiWith(() => person());
  async function call(method, path, body?) {
    const response = await fetch(`${handle.origin}/api${path}`, {
      method,
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    return { httpStatus: response.status, ...(await response.json()) };
  }
  return { ...handle, call };
}

const gallery = (name = "Shop") => ({
  id: "gallery_shop",
  name,
  metadata: { author: "Kit", version: "2.0" },
  components: {
    teams: [roundRobin([assistant("ann", model(undefined, { api_key: "key-in-a-gallery" }))])],
    tools: [calculator(), "not a component"],
    terminations: [condition("MaxMessageTermination", { max_messages: 3 })],
  },
});

test("versions are listed, read and restored, and a deleted team comes back", async () => {
  const { call, teamId, studio } = await setUp();
  await studio.teams.save(teamId, { component: person("kit"), grant: "nothing" });
  expect((await call("GET", `/teams/${teamId}/versions`)).items).toMatchObject([{ revision: 2 }, { revision: 1 }]);
  expect(await call("GET", `/teams/${teamId}/versions/1`)).toMatchObject({ component: person() });
  expect(await call("GET", `/teams/${teamId}/versions/9`)).toMatchObject({ httpStatus: 404 });
  expect(await call("GET", `/teams/${teamId}/versions/last`)).toMatchObject({ httpStatus: 400 });

  await studio.teams.delete(teamId);
  await call("POST", `/teams/${teamId}/restore`);
  expect(await call("POST", `/teams/${teamId}/versions/1/restore`)).toMatchObject({ revision: 3, component: person() });
});

test("a gallery is added once, and exported with every list and no key", async () => {
  const { call } = await setUp();
  const added = await call("POST", "/galleries", { gallery: gallery() });
  expect(added.notes).toEqual([
    "1 entry is not a component, and was left out.",
    expect.stringContaining("secret store"),
  ]);
  const again = await call("POST", "/galleries/import?name=shop.json", JSON.stringify(gallery(), null, 2));
  expect(again).toMatchObject({ id: added.id, outcome: "unchanged" });

  const exported = await call("GET", `/galleries/${added.id}`);
  expect(exported).toMatchObject({ id: "gallery_shop", name: "Shop", metadata: { author: "Kit", version: "2.0" } });
  const counts = Object.entries(exported.components).map(([list, parts]) => `${list} ${parts.length}`);
  expect(counts).toEqual(["teams 1", "agents 0", "models 0", "tools 1", "workbenches 0", "terminations 1"]);
  expect(JSON.stringify(exported)).not.toContain("key-in-a-gallery");

  await call("DELETE", `/galleries/${added.id}`);
  expect((await call("GET", "/galleries")).items).toEqual([]);
  expect((await call("POST", "/galleries", { gallery: person() })).error.message).toContain("is not a gallery");
});

test("importing a gallery as teams keeps the gallery too, and the Library's export can be imported", async () => {
  const { call } = await setUp();
  const imported = await call("POST", "/teams/import?name=shop.json", gallery());
  expect(imported.items).toHaveLength(1);
  expect((await call("GET", "/galleries")).items).toMatchObject([{ id: imported.galleryId, partCount: 3 }]);

  await call("POST", "/library", { name: "Sums", component: calculator() });
  const { httpStatus: _, ...own } = await call("GET", "/library/export");
  expect(own.components).toMatchObject({ teams: [{}], agents: [{}], tools: [{ label: "Sums" }] });
  expect(await call("POST", "/galleries", { gallery: own })).toMatchObject({ outcome: "added", notes: [] });
});

test("a gallery's address goes through the guard and the limits, and is fetched again in place", async () => {
  const { call, studio } = await setUp();
  const pages = { "/page": "<!doctype html>", "/huge": " ".repeat(11 * 2 ** 20), "/shop": JSON.stringify(gallery()) };
  const web = await startWebServer(({ url }, response) => response.writeHead(pages[url] ? 200 : 404).end(pages[url]));
  const add = (path) => call("POST", "/galleries", { url: web.origin + path });

  expect((await add("/shop")).error.message).toContain(`TEAMWRIGHT_ALLOW_HOSTS=${web.host}`);
  expect(web.connections).toBe(0);
  await studio.allowedHosts.add(web.host);
  expect((await add("/page")).error.message).toContain("is a web page");
  expect((await add("/huge")).error.code).toBe("too_large");
  expect((await add("/none")).error.message).toContain("status 404");

  const { id } = await add("/shop");
  pages["/shop"] = JSON.stringify(gallery("New shop"));
  expect(await add("/shop")).toMatchObject({ id, name: "New shop", outcome: "updated" });
});

test.each([
  ["openai", "/v1", "/v1/models", "authorization", { data: [{ id: "b" }, { id: "a" }] }],
  ["azure", "", "/openai/deployments?api-version=2022-12-01", "api-key", { data: [{ id: "a" }, { id: "b" }] }],
  ["anthropic", "", "/v1/models?limit=1000", "x-api-key", { data: [{ id: "a" }, { id: "b" }] }],
])(
  "a server that speaks %s lists its models, or says that the key is wrong",
  async (protocol, base, path, header, list) => {
    const { call } = await setUp();
    const web = await startWebServer(({ url, headers }, response) => {
      const status = url !== path ? 404 : headers[header]?.endsWith("right") ? 200 : 401;
      response.writeHead(status).end(JSON.stringify(list));
    });
    const ask = (apiKey) => call("POST", "/models/list", { protocol, baseUrl: web.origin + base, apiKey });
    expect(await ask("right")).toEqual({ httpStatus: 200, models: ["a", "b"] });
    expect((await ask("wrong")).error.message).toContain("refused the API key");
  },
);

test("a list of models is found under a missing /v1, and a server without one says so", async () => {
  const { call } = await setUp();
  const web = await startWebServer(({ url }, response) =>
    response.end(url === "/v1/models" ? '{"data": [{"id": "a"}]}' : "Hello"),
  );
  const ask = (baseUrl) => call("POST", "/models/list", { baseUrl });
  expect(await ask(web.origin)).toMatchObject({ models: ["a"], correctedUrl: `${web.origin}/v1` });
  expect((await ask(`${web.origin}/v2`)).error.message).toContain("type the model's name");
});

test.each([null, ""])("a gallery is added although its unused url is %j", async (url) => {
  const { call } = await setUp();
  expect((await call("POST", "/galleries", { url, gallery: gallery() })).httpStatus).toBe(201);
});

test("a gallery gives its teams once, also when two imports meet, until one is deleted", async () => {
  const { call, studio } = await setUp();
  const file = gallery();
  file.components.teams.push(file.components.teams[0]);
  const drop = () => call("POST", "/teams/import?name=shop.json", file);
  const [one, two] = await Promise.all([drop(), drop()]);
  expect(one.items).toEqual(two.items);
  expect(one.addedCount + two.addedCount).toBe(2);
  expect((await call("GET", "/teams")).items).toHaveLength(3);
  expect((await call("GET", "/galleries")).items).toHaveLength(1);

  await studio.teams.delete(one.items[0].id);
  expect(await drop()).toMatchObject({
    addedCount: 1,
    notes: [expect.anything(), expect.stringContaining("1 team is here")],
  });
});

test("another file of the same name replaces the first, unless the caller says not to", async () => {
  const { call } = await setUp();
  await call("POST", "/knowledge", { name: "Shop", embedding: { type: "keywords" } });
  const add = (text, query = "") => call("POST", `/knowledge/Shop/files?name=prices.txt${query}`, text);
  const both = await Promise.all(["Tea is 3.", "Rent is 900."].map((text) => add(text, "&replace=false")));
  expect(both.map(({ httpStatus }) => httpStatus).sort()).toEqual([201, 409]);
  expect(await add("Cake is 4.")).toMatchObject({ outcome: "replaced" });
  expect(await add("Cake is 4.", "&replace=false")).toMatchObject({ outcome: "unchanged" });
});
