import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openDatabase } from "@/db/open";
import { claimRun } from "@/db/runs/leases";
import { openStudio } from "@/lib/studio/studio";
import { person } from "@/testing/components";
import { newDatabaseUri, queryStored } from "@/testing/databases";
import { startRun } from "@/testing/start-run";
import { cacheHome } from "./caches";
import { SharedWorkspaces } from "./index";

const MB = 1024 * 1024;

function newFolder() {
  const folder = fs.mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** One run that two workers, `a` and `b`, take from each other. */
async function twoWorkers() {
  const databaseUri = await newDatabaseUri();
  const studio = await openStudio({ appdir: newFolder(), databaseUri });
  const database = await openDatabase({ url: databaseUri });
  onTestFinished(() => Promise.all([studio.close(), database.close()]));
  const { id: sessionId } = await studio.sessions.create((await studio.teams.import(person(), "everything")).team.id);
  const runId = await startRun(studio, sessionId, "Go.");
  const notices = [];

  function worker() {
    const appdir = newFolder();
    const workspaces = new SharedWorkspaces(database, appdir);
    onTestFinished(() => workspaces.close());
    /** Takes the run, and makes one call in it. */
    async function call(work) {
      const claim = await claimRun(database, { runId, sessionId }, { worker: "w", until: 1, force: true });
      return workspaces.forRun(claim, database, async (workspace) => {
        const { signal } = new AbortController();
        const view = workspace.view(signal, () => notices.push("restart"), notices.push.bind(notices));
        const value = await work(view);
        await workspace.storeFiles();
        return value;
      });
    }
    const inFolder = (work) =>
      call(async (view) => {
        const folder = await view.folder();
        return work((path) => join(folder, path));
      });
    const list = () => inFolder((at) => fs.readdirSync(at(""), { recursive: true }).sort());
    return { appdir, workspaces, call, inFolder, list };
  }
  return {
    studio,
    sessionId,
    notices,
    a: worker(),
    b: worker(),
    attach: (name, text) => studio.attachments.attach(sessionId, "", [{ name, bytes: Buffer.from(text) }]),
    read: (name) => studio.attachments.read(sessionId, name).then(String, ({ code }) => code),
    query: (text) => queryStored({ databaseUri }, text),
  };
}

test("writes, renames, deletions, modes and empty folders carry over, and come back", async () => {
  const { a, b, attach, read, query } = await twoWorkers();
  const large = randomBytes(5 * MB + 3);
  await attach("in.txt", "one");
  await a.inFolder((at) => {
    fs.mkdirSync(at("d/empty"), { recursive: true });
    fs.writeFileSync(at("d/報告.bin"), large);
    fs.writeFileSync(at(".run"), "", { mode: 0o755 });
    fs.writeFileSync(at("in.txt"), "two");
  });
  await b.inFolder((at) => {
    expect(fs.readFileSync(at("d/報告.bin")).equals(large)).toBe(true);
    expect([fs.readFileSync(at("in.txt"), "utf8"), fs.statSync(at(".run")).mode & 0o100]).toEqual(["two", 0o100]);
    expect(fs.readdirSync(at("d/empty"))).toEqual([]);
    fs.renameSync(at("d/報告.bin"), at("moved.bin"));
    fs.rmSync(at("d"), { recursive: true });
    fs.writeFileSync(at("d"), "a file now");
    fs.rmSync(at("in.txt"));
    fs.mkdirSync(at("in.txt"));
    fs.writeFileSync(at("in.txt/inner"), "a folder now");
  });
  expect(await a.list()).toEqual([".run", "d", "in.txt", "in.txt/inner", "moved.bin"]);
  expect([await read("./d"), await read("in.txt"), await read(".run")]).toEqual(["a file now", "not_found", ""]);

  await a.inFolder((at) => fs.rmSync(at("moved.bin")));
  expect(await query("select count(*) from file_pieces")).toEqual([2]);
});

test("a link is neither stored nor written through, and what is not kept is told once", async () => {
  const { a, b, read, notices } = await twoWorkers();
  const outside = newFolder();
  fs.writeFileSync(join(outside, "private.txt"), "private");
  await a.inFolder((at) => {
    fs.symlinkSync(outside, at("out"));
    fs.symlinkSync(join(outside, "private.txt"), at("link.txt"));
    fs.writeFileSync(at("huge.bin"), "");
    fs.truncateSync(at("huge.bin"), 100 * MB + 1);
    fs.writeFileSync(at("small.txt"), "kept");
  });
  await a.list();
  expect(notices).toEqual([expect.stringMatching(/^Not kept.*link\.txt, out \(.*links\); huge\.bin \(.*100 MB\)\.$/)]);
  expect(await b.list()).toEqual(["small.txt"]);
  expect(await read("out/private.txt")).toBe("not_found");

  await b.inFolder((at) => {
    fs.mkdirSync(at("out"));
    for (const path of ["out/private.txt", "link.txt"]) fs.writeFileSync(at(path), "new");
  });
  expect(await a.inFolder((at) => fs.readFileSync(at("out/private.txt"), "utf8"))).toBe("new");
  expect(fs.readFileSync(join(outside, "private.txt"), "utf8")).toBe("private");
});

test("past the limit on files, those that were stored stay and an attachment is refused", async () => {
  const { a, attach, read, notices, query } = await twoWorkers();
  await attach("z.txt", "first");
  await a.inFolder((at) => {
    for (let index = 0; index < 10_010; index++) fs.writeFileSync(at(`f${index}`), "");
  });
  expect(notices).toEqual([expect.stringMatching(/and \d+ more \(a session may have 5000 files and folders\)/)]);
  expect([await query("select count(*) from work_files"), await read("z.txt")]).toEqual([[5000], "first"]);
  await expect(attach("more.txt", "x")).rejects.toThrow("more.txt does not fit");
});

test("a worker that has lost the lease stores nothing, then or in a later run", async () => {
  const { a, b, attach, read } = await twoWorkers();
  await attach("in.txt", "one");
  const stale = a.inFolder(async (at) => {
    await b.inFolder((there) => fs.writeFileSync(there("fresh.txt"), "fresh"));
    fs.writeFileSync(at("stale.txt"), "stale");
    fs.rmSync(at("in.txt"));
  });
  await expect(stale).rejects.toThrow("Another worker has taken this run");
  expect(await a.list()).toEqual(["fresh.txt", "in.txt"]);
  expect(await read("stale.txt")).toBe("not_found");
});

test("a process is kept until another worker opens the same resource, or the team is reset", async () => {
  const { a, b, studio, sessionId, notices, query } = await twoWorkers();
  const log = [];
  const python = (worker, name) =>
    worker.call((view) =>
      view.keep("python", async () => {
        log.push(`open ${name}`);
        return { close: async () => void log.push(`close ${name}`) };
      }),
    );
  await python(a, "a");
  await b.list();
  await python(a, "a");
  expect([log, notices]).toEqual([["open a"], []]);

  await python(b, "b");
  await python(a, "a");
  expect(log).toEqual(["open a", "open b", "close a", "open a"]);
  await query("update runs set status = 'completed', ended_at = 1");
  await studio.sessions.reset(sessionId);
  await query("update runs set status = 'queued', ended_at = null");
  await python(a, "a");
  expect([log.slice(4), notices]).toEqual([["close a", "open a"], Array(3).fill("restart")]);
});

test("a process that was kept open finds a file that was attached since, and a run that needs no folder makes none", async () => {
  const { a, b, attach } = await twoWorkers();
  const open = (view) => view.keep("python", async () => ({ folder: await view.folder(), async close() {} }));
  await a.call(open);
  await attach("late.txt", "late");
  expect(fs.readdirSync((await a.call(open)).folder)).toEqual(["late.txt"]);
  await b.call(async () => {});
  expect(fs.readdirSync(b.appdir)).toEqual([]);
});

test("a dead process's copy is deleted, and a copy that is lost deletes nothing", async () => {
  const { a, attach, sessionId, read } = await twoWorkers();
  await attach("in.txt", "one");
  const folder = await a.inFolder((at) => at(""));
  const left = cacheHome(a.appdir, sessionId, "0".repeat(16));
  fs.mkdirSync(left);
  fs.utimesSync(left, 0, 0);
  a.workspaces.startSweeping();
  await expect.poll(() => fs.existsSync(left)).toBe(false);
  expect(fs.readdirSync(folder)).toEqual(["in.txt"]);

  await a.inFolder(() => fs.rmSync(folder, { recursive: true }));
  expect([await read("in.txt"), await a.list()]).toEqual(["one", ["in.txt"]]);
  await a.workspaces.close();
  expect(fs.readdirSync(join(a.appdir, "cache"))).toEqual([]);
});
