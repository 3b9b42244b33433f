import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { routesOf } from "@/lib/api/routes";
import { COMMAND, StudioProcess } from "@/testing/studio-process";

const studio = new StudioProcess();
beforeAll(() => studio.start(), 60_000);
afterAll(() => studio.remove());

/** `fetch` may not set Host. */
function send(path, { method = "GET", headers = {}, body = undefined } = {}) {
  const { port } = new URL(studio.origin);
  return new Promise((resolve, reject) => {
    request({ host: "127.0.0.1", port, path, method, headers, agent: false }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on("error", reject)
      .end(body);
  });
}

const bearer = () => ({ authorization: `Bearer ${studio.token}` });

function everyPath() {
  const files = readdirSync("app", { recursive: true }).filter((file) => /page\.tsx$/.test(file));
  const asset = readdirSync(".next/static", { recursive: true }).find((file) => file.endsWith(".js"));
  const routes = routesOf("studio").map(({ path }) => path.replace(/:[^/]+/g, "x"));
  return [
    ...new Set(routes),
    ...files.map((file) => join("/", dirname(file)).replace(/\[.*?\]/g, "x")),
    `/_next/static/${asset}`,
  ];
}

test("without the token, every page, route and file gives 401", async () => {
  const paths = everyPath();
  expect(paths).toContain("/api/runs/x/events");
  for (const path of [...paths, "/api/health/../teams", `/api/teams?token=${studio.token}`, "/?token=wrong"]) {
    for (const method of ["GET", "POST", "PUT", "DELETE"]) {
      const { status, body } = await send(path, { method, headers: { authorization: "Bearer wrong" } });
      const code = path.startsWith("/v1") ? "invalid_api_key" : "unauthorized";
      expect([method, path, status, JSON.parse(body).error.code]).toEqual([method, path, 401, code]);
    }
  }
});

test("the server action gives 401 without the token, and runs with it as its holder, whoever the request names", async () => {
  const [action, ...others] = Object.keys(
    JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8")).node,
  );
  expect(others).toEqual([]);
  const body = JSON.stringify(["createTeamFromTemplate", '{"templateId": "blank"}']);
  const call = (path, headers) => send(path, { method: "POST", body, headers: { "next-action": action, ...headers } });
  const naming = (permissions) => ({ "x-teamwright-caller": JSON.stringify({ id: "owner", permissions }) });
  for (const path of ["/", "/api/health"]) expect((await call(path, naming(["teams.write"]))).status).toBe(401);
  expect((await studio.api("GET", "/teams")).items).toEqual([]);

  await call("/", { ...bearer(), ...naming([]) });
  expect((await studio.api("GET", "/teams")).items).toHaveLength(1);
});

test("health needs no token, and answers a load balancer whatever host it names", async () => {
  const headers = { host: "10.0.4.7:8080" };
  expect(await send("/api/health", { headers })).toMatchObject({ status: 200, body: '{"status":"ok"}' });
  for (const path of ["/api/health/../teams", "/api/healthy"])
    expect((await send(path, { headers: { ...headers, ...bearer() } })).status).toBe(403);
  expect(await send("/api/health")).toMatchObject({ status: 200, body: '{"status":"ok"}' });
});

test("the link signs a browser in, and that lasts across a restart", async () => {
  const { status, headers } = await send(`//elsewhere.example/?token=${studio.token}`);
  expect([status, headers.location]).toEqual([303, "/elsewhere.example/"]);
  expect(headers["set-cookie"][0]).toMatch(/HttpOnly; SameSite=Lax/);

  await studio.restart();
  const [cookie] = headers["set-cookie"][0].split(";");
  expect((await send("/api/teams", { headers: { cookie: `other=1; ${cookie}` } })).status).toBe(200);
});

test.each([
  [{ host: "rebound.example" }, 403],
  [{ origin: "https://elsewhere.example" }, 403],
  [{ origin: "http://127.0.0.1:1" }, 403],
  [{ origin: "null" }, 403],
  [{ host: "localhost:9000", origin: "http://localhost:9000" }, 200],
  [{ "content-length": "99999999" }, 413],
])("with the token, %o gives %i", async (headers, status) => {
  expect((await send("/api/teams", { headers: { ...bearer(), ...headers } })).status).toBe(status);
});

test("a busy port gives one sentence with the remedy, and touches no data", () => {
  const { port } = new URL(studio.origin);
  const appdir = join(studio.appdir, "second");
  const { status, stderr } = spawnSync(
    process.execPath,
    [COMMAND, "ui", "--no-open", "--port", port, "--appdir", appdir],
    { encoding: "utf8" },
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^Port ${port} is in use; [^.]+ --port [^.]+\\.\\n$`));
  expect(existsSync(appdir)).toBe(false);
});
