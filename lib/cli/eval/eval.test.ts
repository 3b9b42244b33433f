import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { assistant, httpTool, model, scripted } from "@/testing/components";
import { runMain } from "@/testing/main-in-process";
import { latch, startModelServer } from "@/testing/model-server";

const lastOf = ({ messages }) => messages.at(-1).content;

async function serve(script?) {
  const server = await startModelServer(script);
  onTestFinished(server.close);
  return server;
}

/** Writes the files, and gives a function that runs the command on them. */
function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  async function evaluate(line: string) {
    const args = line.split(" ").map((word) => (/\.[a-z]+$/.test(word) ? join(folder, word) : word));
    const { status, stdout, stderr } = await runMain(["eval", ...args, "--appdir", join(folder, "data")]);
    return { status, stdout: stdout.replaceAll(`${folder}/`, ""), stderr: stderr.replaceAll(`${folder}/`, "") };
  }
  return { folder, evaluate, read: (name) => readFileSync(join(folder, name), "utf8") };
}

test("it counts passes, failures and errors, and says why", async () => {
  const server = await serve((body) =>
    lastOf(body) === "Broken" ? { status: 400, text: "No." } : `It is ${lastOf(body)}.`,
  );
  const { evaluate, read } = folderWith({
    "team.json": assistant("ann", model(server.url)),
    "cases.csv": " Question ,Answer,Note\n18,18,a\n180,18,b\nBroken,18,c\n7,7,d",
  });
  const json = await evaluate("team.json cases.csv --json --junit out/junit.xml");
  expect(json.status).toBe(1);
  expect(JSON.parse(json.stdout)).toEqual({
    cases: 4,
    passed: 2,
    errors: 1,
    passRate: 0.5,
    interval: [expect.closeTo(0.15), expect.closeTo(0.85)],
    results: ["18", "180", "Broken", "7"].map((task) => ({ task, passed: task === "18" || task === "7" })),
  });
  expect(read("out/junit.xml").match(/<(testcase|failure|error)\b/g)).toHaveLength(6);
  const { status, stdout } = await evaluate("team.json cases.csv --min-pass 50%");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Note +Ignored.*FAIL {2}Case 2: 180\n +- Says “18”: The answer was “It is 180.”\nERROR Case 3/s,
  );
});

test("each repeat is a fresh team, and two teams are compared case by case", async () => {
  const seen = new Set();
  const server = await serve((body) => {
    const isRepeat = seen.has(lastOf(body));
    seen.add(lastOf(body));
    return isRepeat && lastOf(body) === "b" ? "no" : "yes";
  });
  const { evaluate } = folderWith({
    "new.json": assistant("ann", model(server.url)),
    "old.json": assistant("ann", scripted("yes")),
    "cases.csv": "task,expected\na,yes\nb,yes",
  });
  const { status, stdout } = await evaluate(
    "new.json cases.csv --repeats 2 --against old.json --min-pass 0 --max-worse 0 --json",
  );
  expect([status, JSON.parse(stdout).against]).toEqual([1, { passed: 2, better: 0, worse: 1, pValue: 1 }]);
  expect(server.requests.map(({ messages }) => messages.length)).toEqual([1, 1, 1, 1]);
  expect((await evaluate("new.json cases.csv --against old.json --min-pass 0 --max-worse 1")).status).toBe(0);
});

test("a refund endpoint gets a request only with --live-tools", async () => {
  const server = await serve(() => ({ calls: [["refund", { item: "tea" }]] }));
  const { evaluate } = folderWith({
    "team.json": assistant("ann", model(server.url), { tools: [httpTool(server.port, { name: "refund" })] }),
    "cases.csv": "task,expected_tool,forbidden_tool\nRefund it.,refund,refnud",
  });
  const { status, stdout } = await evaluate("team.json cases.csv");
  expect([status, server.toolRequests.length]).toEqual([0, 0]);
  expect(stdout).toContain("Stubbed, and not called: refund (a placeholder).");
  expect(stdout).toContain("does not name the forbidden tool “refnud”");
  expect([(await evaluate("team.json cases.csv --live-tools")).status, server.toolRequests.length]).toEqual([0, 1]);
});

test("a live call that nobody approved is not made, and the summary says how to approve it", async () => {
  const server = await serve(() => ({ calls: [["refund", { item: "tea" }]] }));
  const tools = [{ ...httpTool(server.port, { name: "refund" }), teamwright: { approval: true } }];
  const { evaluate } = folderWith({
    "team.json": assistant("ann", model(server.url), { tools }),
    "cases.csv": "task,expected_tool\nRefund it.,refund",
    "approved.csv": 'task,expected_tool,approvals\nRefund it.,refund,"[{""approve"": true}]"',
  });
  expect((await evaluate("team.json cases.csv --live-tools")).stdout).toContain(
    "Not approved, and not called: refund.",
  );
  expect(server.toolRequests).toHaveLength(0);
  expect((await evaluate("team.json approved.csv --live-tools")).stdout).not.toContain("not called:");
  expect(server.toolRequests).toHaveLength(1);
});

test("the reports are written although the reader of the output has left", async () => {
  const left = latch();
  const server = await serve(() => ({ text: "yes", hold: left.opened }));
  const { folder, read } = folderWith({
    "team.json": assistant("ann", model(server.url)),
    "cases.csv": "task,expected\na,yes",
  });
  const args = "eval team.json cases.csv --junit junit.xml --appdir data".split(" ");
  const child = spawn(process.execPath, [join(process.cwd(), "bin/teamwright.js"), ...args], { cwd: folder });
  child.stdout.once("data", () => child.stdout.destroy()).once("close", left.open);
  await once(child, "exit");
  expect(read("junit.xml")).toContain('tests="1" failures="0"');
});

test("the judge is the one given, or else the team's own model, and is named", async () => {
  const server = await serve((body) => (body.model === "strict" ? "FAIL" : "PASS"));
  const { evaluate } = folderWith({
    "team.json": assistant("ann", model(server.url)),
    "judge.json": model(server.url, { model: "strict" }),
    "cases.csv": "task,rubric\nHi.,Is polite.",
  });
  expect(await evaluate("team.json cases.csv")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("own test-model"),
  });
  expect(await evaluate("team.json cases.csv --judge judge.json")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("The judge is strict."),
  });
});

test("bad input gives status 2 before any model is called", async () => {
  const server = await serve();
  const team = assistant("ann", model(server.url));
  const { evaluate } = folderWith({
    "team.json": team,
    "inputs.json": { ...team, teamwright: { inputs: { properties: { id: { type: "integer" } }, required: ["id"] } } },
    "cases.csv": "task,expected,id\na,b,1\nc,d,",
    "misspelt.csv": "task,expcted\na,b",
    "gap.csv": "task,expected\na,b\n,c",
  });
  for (const [line, message] of [
    ["team.json none.csv", "none.csv"],
    ["team.json misspelt.csv", "“expcted” would be ignored"],
    ["team.json gap.csv", "the task is empty"],
    ["inputs.json cases.csv", "Case 2 of cases.csv: The input “id” is missing"],
    ["team.json cases.csv --against none.json", "none.json"],
    ["team.json cases.csv --judge team.json", "holds no model"],
    ["team.json cases.csv --min-pass 90", "from 0 to 1"],
    ["team.json cases.csv --repeats 0", "from 1 up"],
    ["team.json cases.csv --max-worse 0", "add --against"],
    ["team.json cases.csv --csv cases.csv", "already uses that file"],
    ["team.json cases.csv --junit team.json/junit.xml", "cannot write"],
  ])
    expect(await evaluate(line), line).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(server.requests).toEqual([]);
});

test("Ctrl-C and a spent budget give what is known, and never status 0", async () => {
  const server = await serve((body) => {
    if (lastOf(body) !== "slow") return "yes";
    process.listeners("SIGINT").at(-1)("SIGINT");
    return { text: "yes", hold: latch().opened };
  });
  const { evaluate } = folderWith({
    "team.json": assistant("ann", model(server.url, { model: "gpt-4o" })),
    "cases.csv": "task,expected\na,yes\nslow,yes\nc,yes",
  });
  for (const [flags, reason] of [
    ["--json", "was interrupted"],
    ["--json --max-cost 0.00001", "was used up"],
  ]) {
    const { status, stdout, stderr } = await evaluate(`team.json cases.csv --concurrency 1 --min-pass 0 ${flags}`);
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { cases: 1, passed: 1, stopped: true }]);
    expect(stderr).toContain(reason);
  }
  expect(server.requests.map(lastOf)).toEqual(["a", "slow", "a"]);
});
