import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { assistant, model } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { pythonTool } from "@/testing/python-tools";
import { forkRun, OWNERS_PROGRAM, startRun } from "@/testing/start-run";

const KEY = "sk-test-4f9a7c21d0";
const STEP = `
def step(code: str) -> str:
    import json, os, shutil
    write = lambda path, text, mode="w": print(text, file=open(path, mode), end="", flush=True)
    exec(code)
    paths = [os.path.join(top, name)[2:] for top, folders, files in os.walk(".") for name in folders + files]
    return json.dumps({path: "/" if os.path.isdir(path) else open(path).read()[:40] for path in paths})
`;

/** Its model runs each task as Python, and the tool answers with what the folder then holds. */
async function open() {
  const script = ({ messages }) => ({ calls: [["step", { code: messages.at(-1).content }]] });
  const session = await apiWith(
    (url) => assistant("ann", model(url, { api_key: KEY }), { tools: [pythonTool(STEP)] }),
    script,
  );
  const { studio, until } = session;
  async function ended(id) {
    const run = await until(id, "completed");
    const events = await studio.runs.events(run);
    const { seq, event } = events.find((one) => one.event.type === "ToolCallFinished");
    return { id, sessionId: run.sessionId, called: seq, files: JSON.parse(event.content) };
  }
  return {
    ...session,
    attach: (name, text) => studio.attachments.attach(session.sessionId, "", [{ name, bytes: Buffer.from(text) }]),
    run: async (code, sessionId = session.sessionId) => ended(await startRun(studio, sessionId, code)),
    trial: async (request) =>
      ended((await studio.starter.start(request, { ...OWNERS_PROGRAM, source: "eval", evaluationId: "proof" })).id),
    fork: async ({ id }, eventId, content?) => ended(await forkRun(studio, id, { eventId, content })),
  };
}

test("a fork has the files as they were at its event, and so has a fork of it", async () => {
  const { studio, sessionId, attach, run, fork, query } = await open();
  await attach("in.bin", "GIF89a raw");
  const first = await run(`write("in.bin", "clean"); os.mkdir("out"); write("log", "1", "a"); write("empty", "")`);
  const second = await run(`write("out/a", "A"); write("log", "2", "a"); os.remove("in.bin"); os.remove("empty")`);
  await attach("late.bin", "GIF89a late");
  await run(`shutil.rmtree("out"); write("out", "a file"); write("key", "${KEY.slice(0, 5)}" + "${KEY.slice(5)}")`);
  await attach("last.bin", "GIF89a last");
  expect(
    (await query("select content from file_versions where path = 'key'")).map((text) => atob(JSON.parse(text))),
  ).toEqual(["[redacted]"]);

  expect((await fork(first, 1, "pass")).files).toEqual({ "in.bin": "GIF89a raw" });
  const again = await fork(second, 1);
  expect(again.files).toEqual({ log: "12", out: "/", "out/a": "A" });
  const after = await fork(first, first.called);
  expect((await run("pass", after.sessionId)).files).toEqual({ "in.bin": "clean", log: "1", out: "/", empty: "" });

  await studio.sessions.discard(sessionId);
  expect((await fork(again, 1, "pass")).files).toEqual(first.files);
}, 120_000);

test("a trial fork has the files of its event, and stores only those that it changes", async () => {
  const { studio, appdir, sessionId, run, trial, fork, query } = await open();
  const first = await run(`write("same", "1"); write("edited", "1"); write("gone", "1")`);
  const second = await run(`write("edited", "2")`);
  await run(`write("same", "late"); write("late", "3")`);
  const content = `write("edited", "T", "a"); os.remove("gone")`;
  const tried = await trial({ kind: "fork", runId: second.id, eventId: 1, content });
  expect(tried.files).toEqual({ same: "1", edited: "1T" });
  const later = await trial({ kind: "task", sessionId: tried.sessionId, task: `write("new", "N")` });
  expect(later.files).toEqual({ ...tried.files, new: "N" });

  const stored = (table) => query(`select path from ${table} where session_id = '${tried.sessionId}' order by path`);
  expect([await stored("file_versions"), await stored("work_files")]).toEqual([["edited", "gone", "new"], []]);
  const onDisk = readdirSync(appdir, { recursive: true, encoding: "utf8" });
  expect(onDisk.filter((path) => path.includes(tried.sessionId) && path.includes("/work/"))).toEqual([]);
  const read = (path) => studio.attachments.read(tried.sessionId, path).then(String, ({ code }) => code);
  expect(await Promise.all(["same", "edited", "gone"].map(read))).toEqual(["1", "1T", "not_found"]);

  const kept = await fork(later, 1, "pass");
  expect(kept.files).toEqual(tried.files);
  const copied = (await query(`select id from runs where session_id = '${kept.sessionId}' order by number`))[1];
  await studio.sessions.discard(sessionId);
  expect((await fork({ id: copied }, 1, "pass")).files).toEqual(first.files);
}, 120_000);

test("files that an earlier release left, and one that is too large to keep, stay in a fork", async () => {
  const { run, fork, query } = await open();
  await run(`write("old", "before")`);
  await query("delete from file_versions");
  const second = await run(`write("old", "after"); write("large", "x" * 11_000_000)`);
  const third = await run(`write("large", "y" * 11_000_001)`);
  expect((await fork(second, 1, "pass")).files).toEqual({ old: "before" });
  expect((await fork(third, 1, "pass")).files).toEqual({ old: "after", large: "y".repeat(40) });
}, 120_000);
