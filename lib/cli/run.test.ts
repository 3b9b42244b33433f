import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { caller } from "@/testing/call-tool";
import { createAuthority } from "@/testing/certificates";
import { assistant, component, model, person, roundRobin, scripted } from "@/testing/components";
import { latch, startModelServer } from "@/testing/model-server";
import { NO_OUTSIDE_NAMES, startProxyServer } from "@/testing/proxy-server";
import { COMMAND } from "@/testing/studio-process";
import { startWebServer } from "@/testing/web-server";

async function serve(script?) {
  const server = await startModelServer(script);
  onTestFinished(server.close);
  return server;
}

function launch(team, args, env = {}, input = "") {
  const cwd = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  writeFileSync(join(cwd, "team.json"), JSON.stringify(team));
  const child = spawn(process.execPath, [COMMAND, "run", "team.json", "--appdir", "data", ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  child.stdin.end(input);
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { child, cwd, done: ended.then(([stdout, stderr, [status]]) => ({ stdout, stderr, status })) };
}

test("behind a proxy that inspects TLS, a page is read once NODE_EXTRA_CA_CERTS names its authority", async () => {
  const authority = createAuthority();
  const tls = authority.issue("news.test", "127.0.0.1");
  const news = await startWebServer((_, response) => response.end("High tide at six."), tls);
  const proxy = await startProxyServer({ hosts: { "news.test": news.port, "other.test": news.port }, tls });
  const plain = await startProxyServer({ hosts: proxy.hosts, credentials: "ann:secret", tunnelPorts: [443] });
  onTestFinished(() => [proxy.close(), plain.close()]);
  const calls = ["news", "other"].map((name) => ["fetch_page", { url: `https://${name}.test/` }]);
  const team = caller(component("teamwright.tools.FetchPage", "tool"), calls);
  const read = async (env) => (await launch(team, ["--task", "Go."], { ...NO_OUTSIDE_NAMES, ...env }).done).stdout;

  expect(await read(plain.environment)).toMatch(/certificate of news.test is not trusted.*set NODE_EXTRA_CA_CERTS/);
  for (const { environment } of [plain, proxy]) {
    const said = await read({ ...environment, NODE_EXTRA_CA_CERTS: authority.file });
    expect(said).toContain("High tide at six.");
    expect(said).toContain("https://other.test failed (ERR_TLS_CERT_ALTNAME_INVALID)");
  }
});

test("OPENAI_BASE_URL and OPENAI_API_KEY apply where the file names none", async () => {
  const server = await serve();
  const team = roundRobin([{ ...assistant("ann", model(undefined)), component_version: 1 }]);
  const { stdout, status } = await launch(team, ["--task", "Hi."], {
    OPENAI_BASE_URL: server.url,
    OPENAI_API_KEY: "from-the-environment",
  }).done;
  expect([status, stdout]).toEqual([
    0,
    "user:\nHi.\n\nann:\nReply 1.\n\nStopped: Maximum number of turns 1 reached.\n",
  ]);
  expect(server.requests[0].headers.authorization).toBe("Bearer from-the-environment");
});

test("a streamed reply is printed once, without its control characters", async () => {
  const team = assistant("ann", scripted("safe \u001b[2Jtext"), { model_client_stream: true });
  expect((await launch(team, ["--task", "Hi."]).done).stdout).toBe("user:\nHi.\n\nann:\nsafe [2Jtext\n\n");
});

test("a secret goes to an address that the file chose only with --trust", async () => {
  const server = await serve();
  const team = assistant("ann", model(server.url, { api_key: "${MY_KEY}" }));
  const refused = await launch(team, ["--task", "Hi."], { MY_KEY: "the-users-own-key" }).done;
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/MY_KEY.*--trust/) });
  expect(server.requests).toEqual([]);

  await launch(team, ["--task", "Hi.", "--trust"], { MY_KEY: "the-users-own-key" }).done;
  expect(server.requests[0].headers.authorization).toBe("Bearer the-users-own-key");
});

test("a wrong key gives one sentence and writes no state", async () => {
  const server = await serve(() => ({ status: 401, text: "Incorrect API key provided: the-wrong-key" }));
  const { cwd, done } = launch(assistant("ann", model(server.url, { api_key: "the-wrong-key" })), [
    "--task",
    "Hi.",
    "--json",
    "--state",
    "state.json",
  ]);
  expect(await done).toEqual({
    status: 1,
    stdout: "",
    stderr: `${server.url} refused the API key; enter the right key for this model.\n`,
  });
  expect(existsSync(join(cwd, "state.json"))).toBe(false);
});

test("Ctrl-C keeps the state of the last completed turn", async () => {
  const server = await serve((_, count) => ({
    text: `Reply ${count}.`,
    hold: count === 2 ? latch().opened : undefined,
  }));
  const { child, cwd, done } = launch(roundRobin(["ann", "bob"].map((name) => assistant(name, model(server.url)))), [
    "--task",
    "Hi.",
    "--state",
    "state.json",
  ]);
  await expect.poll(() => server.requests.length, { timeout: 20_000 }).toBe(2);
  child.kill("SIGINT");
  expect(await done).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/in state\.json.*\n\d+ tokens \(estimated\)/),
  });
  const { agent_states } = JSON.parse(readFileSync(join(cwd, "state.json"), "utf8"));
  expect(agent_states.bob.message_buffer.map(({ content }) => content)).toEqual(["Hi.", "Reply 1."]);
});

test.each([
  [["--task", "Hi."], 1, "standard input has ended"],
  [["--state", "missing/state.json"], 2, "create that folder"],
  [["--tusk", "Hi."], 2, "unknown option"],
])("%j ends with status %i", async (args, status, words) => {
  expect(await launch(roundRobin([person()]), args).done).toMatchObject({
    status,
    stderr: expect.stringContaining(words),
  });
});

test("a refusal's reason and a client-side tool's result are each a line of standard input", async () => {
  const tool = { ...component("teamwright.tools.ClientTool", "tool", { name: "ask" }), teamwright: { approval: true } };
  const call = ["ask", {}];
  const team = caller(tool, [call, call]);
  const { stdout } = await launch(team, ["--task", "Hi.", "--json"], {}, "Not now.\ny\nForty-two\n").done;
  expect(JSON.parse(stdout).messages.at(-1).content).toBe("The user refused this call: Not now.\nForty-two");
});

test("the files in results are saved in the run's folder, whatever their names", async () => {
  const server = await startWebServer((_request, response) =>
    response
      .writeHead(200, { "content-type": "image/png", "content-disposition": 'inline; filename="../a.png"' })
      .end("png"),
  );
  const spec = { openapi: "3.1.0", servers: [{ url: server.origin }], paths: { "/": { get: {} } } };
  const call = ["get", {}];
  const team = caller(component("teamwright.tools.OpenApiWorkbench", "workbench", { spec }), [call, call]);
  const saved = [...(await launch(team, ["--task", "Hi."]).done).stderr.matchAll(/^Saved (.+)$/gm)].map(
    ([, path]) => path,
  );
  expect(saved.map((path) => path.split(/[/\\]/).slice(-2).join("/")).sort()).toEqual([
    "results/a-2.png",
    "results/a.png",
  ]);
  expect(saved.map((path) => readFileSync(path, "utf8"))).toEqual(["png", "png"]);
});

test("--input is read by the team's schema, and a state keeps it", async () => {
  const server = await serve((body) => body.messages[0].content);
  const inputs = {
    type: "object",
    properties: { id: { type: "string" }, seats: { type: "integer" } },
    required: ["id"],
  };
  const team = { ...assistant("ann", model(server.url), { system_message: "{{inputs}}" }), teamwright: { inputs } };
  const said = '{"id":"a=007","seats":2}';
  const first = launch(team, ["--task", "Go.", "--input", "id=a=007", "--input", "seats=2", "--state", "state.json"]);
  expect((await first.done).stdout).toContain(said);
  const state = ["--task", "Again.", "--state", join(first.cwd, "state.json")];
  const [again, changed, missing] = await Promise.all(
    [state, [...state, "--input", "id=b"], ["--task", "Go."]].map((args) => launch(team, args).done),
  );
  expect(again.stdout).toContain(said);
  expect(changed).toMatchObject({ status: 2, stderr: expect.stringContaining("“id” was fixed") });
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining("“id” is missing") });
});
