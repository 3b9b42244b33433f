import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { callInTurn } from "@/testing/code";
import { assistant, component, scripted } from "@/testing/components";
import { temporaryFile } from "@/testing/files";
import { runTeam } from "@/testing/run-team";
import { startWebServer } from "@/testing/web-server";

function toolOf(source_code, { grants, ...config } = {}) {
  const tool = component("teamwright.tools.TypeScriptFunction", "tool", { name: "f", source_code, ...config });
  return { ...tool, teamwright: { grants } };
}

async function results(source, { calls = [{}], config, ...options } = {}) {
  return (await callInTurn({ tool: toolOf(source, config), name: "f" }, calls, options)).toolResults;
}

const contents = async (...args) => (await results(...args)).map(({ content }) => content);

describe("a TypeScript tool", () => {
  it("gets coerced arguments, and keeps its module's state through an error", async () => {
    const source = `let total: number = await Promise.resolve(0);
      function f(input: { add: number }) {
        if (input.add < 0) throw new RangeError("only upwards");
        return { total: (total += input.add), keys: new Set(Object.keys(input)) };
      }`;
    expect(await results(source, { calls: [{ add: "2", extra: 1 }, { add: -1 }, { add: 3 }] })).toEqual([
      { content: '{"total":2,"keys":["add"]}', isError: false },
      { content: "RangeError: only upwards (line 3)", isError: true },
      { content: '{"total":5,"keys":["add"]}', isError: false },
    ]);
  });

  it("may be async, take its arguments one by one, and log", async () => {
    const source = `export default async (name: string, greeting?: string, mark = "!") => {
      await new Promise((resolve) => setTimeout(resolve, 1));
      console.log("greeting", { name });
      return (greeting ?? "Hello") + " " + atob(btoa(name)) + mark;
    }`;
    const { toolResults, notices } = await callInTurn({ tool: toolOf(source), name: "f" }, [{ name: "Zoë" }]);
    expect(toolResults).toEqual([{ content: "Hello Zoë!", isError: false }]);
    expect(notices).toEqual(['f logged:\ngreeting {"name":"Zoë"}']);
  });

  it("takes parallel calls in turn", async () => {
    const tool = toolOf("async function f(n: number) { await new Promise((go) => setTimeout(go, 3 - n)); return n }");
    const model = scripted([1, 2, 3].map((n) => ["f", { n }]));
    const { messages } = await runTeam(assistant("ann", model, { tools: [tool] }), { task: "Go." });
    expect(messages.at(-1).content).toBe("1\n2\n3");
  });

  it.each([
    ["an endless loop", "for (;;) try { for (;;); } catch {}", "did not finish within 2 s"],
    ["one large allocation", "new Uint8Array(2 ** 28)", "ran out of memory (16 MB)"],
    ["many middling allocations", "for (;;) kept.push(new Uint8Array(2 ** 20))", "ran out of memory (16 MB)"],
    ["many tiny allocations", "for (let list = null; ; ) kept[0] = list = { list }", "ran out of memory (16 MB)"],
    ["endless recursion", "f({ hog })", /stack/],
    ["a promise that never settles", "return new Promise(() => {})", "nothing will settle"],
    ["a throw from a timer", "return new Promise(() => setTimeout(() => { throw new Error('late') }))", "Error: late"],
    ["a flood of timers", "for (;;) setTimeout(() => {}, 1e6)", "Too many timers"],
  ])("ends %s as an error, and answers the next call", async (name, body, message) => {
    const source = `const kept = []; function f({ hog }: { hog: boolean }) { if (hog) { ${body} } return "fine" }`;
    const config = { timeout: name === "an endless loop" ? 2 : 20, memory_mb: 16 };
    const [first, second] = await results(source, { calls: [{ hog: true }, { hog: false }], config });
    expect(first).toEqual({ isError: true, content: expect.any(String) });
    expect(first.content).toMatch(message);
    expect(second).toEqual({ content: "fine", isError: false });
  });

  it("leaves the server's thread free, and ends when the run is stopped", async () => {
    const stop = new AbortController();
    const server = await startWebServer(() => stop.abort(new Error("stopped")));
    const source = `function f() { fetch("${server.origin}"); for (;;); }`;
    const config = { timeout: 600, grants: { network: true } };
    const environment = { TEAMWRIGHT_ALLOW_HOSTS: server.host };
    await expect(results(source, { config, environment, signal: stop.signal })).rejects.toThrow("stopped");
  });

  it("has its result cut short", async () => {
    const [content] = await contents('const f = () => "x".repeat(5e6)');
    expect(content.length).toBeLessThan(101_000);
    expect(content).toContain("4000000 more characters");
  });

  it("reaches no file and no environment", async () => {
    vi.stubEnv("CANARY", "canary-value");
    onTestFinished(() => vi.unstubAllEnvs());
    const file = temporaryFile("canary-text", "canary.txt");
    const source = `async function f() {
      const imports = await Promise.allSettled(["node:fs", "std", "os", ${JSON.stringify(file)}].map((name) => import(name)));
      const outer = fetch.constructor("return [typeof process, typeof require, typeof std, typeof os]");
      return [imports.map(({ status }) => status), await outer(), secrets];
    }`;
    const [content] = await contents(source, { environment: { CANARY: "canary-value" } });
    expect(JSON.parse(content)).toEqual([Array(4).fill("rejected"), Array(4).fill("undefined"), {}]);
    expect(readFileSync(file, "utf8")).toBe("canary-text");
  });

  it("sees only the secrets that it was granted, with consent, and cannot show them", async () => {
    const source = "const f = () => [Object.keys(secrets), secrets.GIVEN.length, secrets.GIVEN]";
    const options = { config: { grants: { secrets: ["GIVEN"] } }, environment: { GIVEN: "canary-given", OTHER: "x" } };
    const [content] = await contents(source, options);
    expect(content).toContain('[["GIVEN"],12,');
    expect(content).not.toContain("canary-given");
    expect(await contents(source, { ...options, consent: [] })).toEqual([expect.stringContaining("--trust")]);
  });

  it("fetches only with the grant, and only what the guard admits", async () => {
    const server = await startWebServer((_request, response) => response.setHeader("X-Kind", "a").end('{"n": 7}'));
    const source = `async function f() {
      const url = new URL("/find", "${server.origin}");
      url.searchParams.set("q", "a b");
      const response = await fetch(url, { method: "POST", headers: { "X-Test": 1 }, body: new URLSearchParams({ k: "&" }) });
      return [response.ok, response.headers.get("X-Kind"), (await response.json()).n];
    }`;
    const [config, environment] = [{ grants: { network: true } }, { TEAMWRIGHT_ALLOW_HOSTS: server.host }];
    expect(await contents(source, { environment })).toEqual([expect.stringContaining("may not use the network")]);
    expect(await contents(source, { config })).toEqual([expect.stringContaining("TEAMWRIGHT_ALLOW_HOSTS")]);
    expect(server.connections).toBe(0);
    expect(await contents(source, { config, environment })).toEqual(['[true,"a",7]']);
    expect(server.requests).toMatchObject([{ url: "/find?q=a+b", body: "k=%26", headers: { "x-test": "1" } }]);
  });
});
