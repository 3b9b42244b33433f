// Secrets in an MCP server's environment, arguments and address, and in a tool's path and query.
import { expect, test } from "vitest";
import { Credentials } from "@/lib/security/credentials";
import { caller, callTools } from "@/testing/call-tool";
import { component, httpTool } from "@/testing/components";
import { filesHolding } from "@/testing/files";
import { studioWith } from "@/testing/open-studio";
import { startWebServer } from "@/testing/web-server";
import { consentItemId, consentItemsOf, describeConsentItem } from "../consent/consent";
import { toClipboardText } from "../edit/clipboard";
import { exportComponent } from "../io/export";
import { importComponent } from "../io/import";
import { diagnose } from "../validate/diagnostics";
import { literalCredentials } from "./credentials";

const KEY = "canary-of-the-test";
const RANDOM = "Zq7xT2mK9vB4nW8cR1pL";
const mcp = (server_params) => component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params });
const command = (args, env) => mcp({ type: "StdioServerParams", command: "never-started", args, ...(env && { env }) });
const remote = (url) => mcp({ type: "StreamableHttpServerParams", url });
const hook = (path, host = "a.test") => httpTool(443, { host, path });
const api = (config) => component("teamwright.tools.OpenApiWorkbench", "workbench", config);

test.each([
  ...["DB_PASS", "MYSQL_PWD", "PGPASSWORD", "SENTRY_DSN", "ACME_THING"].map((name) => command([], { [name]: KEY })),
  command([], { SERVICE_HEADERS: `{"Authorization": "Bearer ${KEY}"}` }),
  command([], { OPTIONS: `{"user": "\${USER_NAME}", "password": "${KEY}"}` }),
  command([], { NOTIFY_URL: `https://a.test/hooks/${KEY}` }),
  ...["--key", "--access-token", "--pass", "--apiKey", "-k"].map((flag) => command([flag, KEY])),
  command([`--db-password=${KEY}`]),
  command(["run", "-e", `DB_PASS=${KEY}`]),
  command(["--header", `Authorization: Bearer ${KEY}`]),
  command(["--header", `X-Api-Key:${KEY}`]),
  command(["--config", `{"port": 1, "apiKey": "${KEY}"}`]),
  command(["-y", "server", `postgresql://me:${KEY}@a.test/shop`]),
  command(["-y", "server", `postgresql://me:a/${KEY}@a.test/shop`]),
  command(["--password", `open ${KEY}`]),
  command([`me:${KEY}@tcp(a.test:3306)/shop`]),
  command(["--proxy", `me:${KEY}@a.test:8080`]),
  command([`Server=a.test;Password=${KEY};`]),
  command(["-c", `server --token ${KEY} --verbose`]),
  command(["server", RANDOM]),
  command(["remote", `https://a.test/s/${RANDOM}/mcp`]),
  remote(`https://a.test/mcp?profile=a&api_key=${KEY}`),
  remote(`https://a.test/${RANDOM}/sse`),
  hook(`/services/T01/B02/${KEY}`, "hooks.a.test"),
  hook(`/api/webhooks/123/${KEY}`),
  hook(`/hook/${KEY}/{item}`),
  hook(`/bot123:${RANDOM}/send`),
  hook(`/find?q={item}&key=${KEY}`),
  hook(`/hook/\${HOOK}?sig=${KEY}`),
  api({ spec_url: `https://a.test/spec?token=${KEY}` }),
])("a key is in no export, warning or copy: $config", (part) => {
  expect(JSON.stringify([exportComponent(part), toClipboardText([part])])).not.toMatch(new RegExp(`${KEY}|${RANDOM}`));
  expect(literalCredentials(part)).toHaveLength(1);
});

test.each([
  command(["run", "npm:server@1.2", "image:latest@sha256:12ab"]),
  command([
    "-y",
    "@scope/server-files@2025.1.14",
    "/srv/files",
    "--port",
    "8080",
    "--no-auth",
    "shop",
    "--key-file",
    "k.pem",
  ]),
  command([
    "--auth",
    "oauth",
    "--private-key",
    "~/.ssh/id",
    "--max-tokens",
    "100",
    "--model",
    "claude-3-5-sonnet-20241022",
  ]),
  command(["-y", RANDOM]),
  command(["-e", "const token = read(); say(`${token}`)"]),
  command([], {
    LOG_LEVEL: "debug",
    AWS_REGION: "ap-southeast-2",
    ROOT: "/srv/files/of/mine",
    API: "https://a.test/v1",
    GREETING: "good morning to you",
  }),
  command([], { NODE_OPTIONS: "--max-old-space-size=4096" }),
  remote("https://a.test/api/v1/mcp?toolsets=issues"),
  hook("/v2/getUserProfileV2Details/{item}?sort_key=name&key={item}"),
  hook("/repos/{item}/hooks/{item}/pings"),
  hook("/v1/databases/0f8fad5b-d9cb-469f-a165-70867728950e/query"),
])("what is no key stays: $config", (part) => {
  expect(literalCredentials(part)).toEqual([]);
  expect(exportComponent(part).component.config).toMatchObject(part.config);
});

test.each([
  command(["--key", "${KEY}", "--url=https://a.test/?t=${OTHER}"], { DB_PASS: "${PASS}" }),
  remote("https://a.test/${KEY}/mcp?a=${OTHER}"),
  hook("/hook/${KEY}/{item}?sig=${OTHER}"),
  api({ spec_url: "https://a.test/spec?token=${KEY}", base_url: "https://b.test/bot${OTHER}" }),
])("references are reviewed, kept from Python, and whole again on import: $config", (part) => {
  const team = caller(part, []);
  const exported = exportComponent(team).component;
  expect(consentItemsOf(part).map(describeConsentItem).join()).toMatch(/secret KEY to/);
  expect(consentItemsOf(part).map(describeConsentItem).join()).toMatch(/secret OTHER to/);
  expect(JSON.stringify(exportComponent(part).component.config)).not.toContain("${");
  expect(importComponent(exported).component).toEqual(importComponent(team).component);
  expect(diagnose(team).filter(({ path }) => !path.includes("spec_url"))).toEqual([]);
});

test("a path that was edited after its export is kept, and one without its key is warned of", () => {
  const exported = exportComponent(hook("/hook/${KEY}")).component;
  const edited = importComponent(
    caller({ ...exported, config: { ...exported.config, path: "/other/REMOVED" } }, []),
  ).component;
  expect(edited.config.tools[0].config.path).toBe("/other/REMOVED");
  expect(diagnose(edited)).toMatchObject([{ severity: "warning", message: expect.stringContaining("took a key out") }]);
});

test("a secret is filled into a path and a query, and an argument that names one is not", async () => {
  const server = await startWebServer(({ url }, response) => response.end(url));
  const tool = httpTool(server.port, { path: "/hook/${HOOK}/${item}?sig=${SIG}&q={item}" });
  const environment = { HOOK: "T01/B02/long secret", SIG: "a+b&c=d#efgh" };
  const { results } = await callTools(tool, [["order", { item: "${SIG}&" }]], { environment });
  expect(server.requests[0].url).toBe(
    "/hook/T01/B02/long%20secret/$$%7BSIG%7D&?sig=a%2Bb%26c=d%23efgh&q=%24%7BSIG%7D%26",
  );
  expect(results[0].content).toMatch(/^\/hook\/\[redacted\]\/.*sig=\[redacted\]&q/);
});

test("an OpenAPI service takes secrets in its addresses, but not from its spec", async () => {
  const spec = { openapi: "3.1.0", servers: [{ url: "/${KEY}" }], paths: { "/x": { get: {} } } };
  const server = await startWebServer((_request, response) => response.end(JSON.stringify(spec)));
  const [spec_url, options] = [`${server.origin}/spec?token=\${KEY}`, { environment: { KEY: "k" } }];
  await callTools(api({ spec_url, base_url: `${server.origin}/bot\${KEY}` }), [["get_x", {}]], options);
  await callTools(api({ spec_url }), [["get_x", {}]], options);
  expect(server.requests.map(({ url }) => url)).toEqual(["/spec?token=k", "/botk/x", "/spec?token=k", "/$%7BKEY%7D/x"]);
});

test("a command's arguments take its own variables first, and a script keeps its own", () => {
  const credentials = new Credentials({ environment: { KEY: "secret" }, stored: new Map(), consent: "all" });
  const args = ["--header", "Auth: ${OWN}", "-e", "say(`${line} ${KEY}`)"];
  expect(credentials.expandArguments(args, { OWN: "mine" })).toEqual([
    "--header",
    "Auth: mine",
    "-e",
    "say(`${line} secret`)",
  ]);
  expect(consentItemsOf(command(args, { OWN: "mine" })).flatMap(({ secret }) => secret ?? [])).toEqual(["KEY"]);
});

test("the studio stores only the key of a path, and sends the same request", async () => {
  const server = await startWebServer((_request, response) => response.end("ok"));
  const path = `/hook/${KEY}?sig=a%2Fb+${RANDOM}&v=1`;
  const session = await studioWith(caller(httpTool(server.port, { path }), [["order", { item: "tea" }]]));
  await session.until(await session.start("Go."), "completed");
  expect(server.requests[0].url).toBe(path);
  const stored = (await session.studio.teams.get(session.teamId)).component;
  expect(stored.config.tools[0].config.path).toMatch(/^\/hook\/\$\{PATH_KEY_\w+\}\?sig=\$\{\w+\}\+\$\{\w+\}&v=1$/);
  expect(filesHolding(session.appdir, KEY)).toEqual([]);
});

test("a command that was allowed with its key written out stays allowed when the key moves, and no other does", async () => {
  const [allowed, other] = ["shop", "other"].map((name) => caller(command([name, "--key", KEY]), []));
  const { studio, teamId: id, query } = await studioWith(allowed);
  // As release 0.1 stored it.
  const [document, consent] = [allowed, consentItemsOf(allowed).map(consentItemId)].map((one) => JSON.stringify(one));
  await query(`UPDATE teams SET component = '${document}', consent = '${consent}'`);
  const saved = await studio.teams.save(id, { component: allowed, grant: "nothing" });
  expect(JSON.stringify(saved.component)).not.toContain(KEY);
  expect(await studio.teams.review(saved)).toEqual([]);
  const changed = await studio.teams.save(id, { component: other, grant: "nothing" });
  expect((await studio.teams.review(changed)).map(describeConsentItem)).toEqual([
    expect.stringMatching(/other --key "\$\{ARGS_KEY_/),
  ]);
});

test("long hostile texts are searched without backtracking", () => {
  const texts = [
    "a".repeat(200_000),
    "a=".repeat(100_000),
    "a://".repeat(50_000),
    `http://a/${"hook/".repeat(40_000)}`,
    'key="'.repeat(40_000),
    `http://${"a:".repeat(100_000)}`,
  ];
  expect(() => exportComponent(command(["server", ...texts], { A: texts[0] }))).not.toThrow();
});
