import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import { openStudio } from "@/lib/studio/studio";
import { assistant, component, model, person, roundRobin, scripted } from "@/testing/components";
import { newDatabaseUri, queryStored } from "@/testing/databases";
import { writeEarlierFolder } from "@/testing/earlier-release";
import { latch, startModelServer } from "@/testing/model-server";
import { openWithWorker } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";
import { COMMAND } from "@/testing/studio-process";
import { startWebServer } from "@/testing/web-server";

vi.setConfig({ testTimeout: 180_000 });

const KEY = "a key that every process is given.";
const PAGE = { limit: 50 };
const file = (name, text) => ({ name, bytes: Buffer.from(text) });

function removedLater(folder = mkdtempSync(join(tmpdir(), "teamwright-"))) {
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function copy(appdir, to, { key = KEY, flags = [] } = {}) {
  const words = [COMMAND, "copy", "--appdir", appdir, "--to", to, ...flags];
  return new Promise((resolve) =>
    execFile(process.execPath, words, { env: { ...process.env, TEAMWRIGHT_SECRET_KEY: key } }, (error, out, remarks) =>
      resolve({ status: error?.code ?? 0, out, remarks }),
    ),
  );
}

/** On a data folder that has nothing of the source's. */
async function openCopy(databaseUri) {
  vi.stubEnv("TEAMWRIGHT_SECRET_KEY", KEY);
  const studio = await openWithWorker({ appdir: removedLater(), databaseUri });
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await studio.close();
  });
  return studio;
}

function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "base64")]));
}

async function sessionOf(studio, team) {
  return (await studio.sessions.create((await studio.teams.import(team, "everything")).team.id)).id;
}

async function until(studio, runId, status) {
  await expect.poll(async () => (await studio.runs.get(runId)).status, { timeout: 60_000 }).toBe(status);
  return JSON.stringify(await studio.runs.result(await studio.runs.get(runId)));
}

test("a studio goes on in PostgreSQL with its history, runs, secrets, files, search and knowledge", async () => {
  const embedder = await startWebServer(({ body }, response) => {
    const vectorOf = (text) => [..."aeo"].map((letter) => text.split(letter).length - 1);
    const data = JSON.parse(body).input.map((text, index) => ({ index, embedding: vectorOf(text) }));
    response.setHeader("content-type", "application/json").end(JSON.stringify({ data }));
  });
  const held = { text: "Lost.", hold: latch().opened };
  const server = await startModelServer((_, count) => (count === 2 ? held : `Reply ${count}.`));
  onTestFinished(() => server.close());
  const appdir = removedLater();
  const source = await openStudio({ appdir });
  const ann = assistant("ann", model(server.url, { api_key: "sk-encrypted" }));
  const { reference } = await source.uploads.store("sales.csv", Buffer.from("total\n40\n2\n"));
  const sum = scripted([["query_database", { query: "select sum(total) from sales" }]]);
  const tools = [component("teamwright.tools.SqlFile", "tool", { file: reference })];
  const sessions = [];
  for (const team of [ann, roundRobin([person()]), assistant("bob", sum, { tools })])
    sessions.push(await sessionOf(source, team));
  const [chat, asking, summing] = sessions;
  await until(source, await startRun(source, chat, "A kettle, please."), "completed");
  const [cut, waiting] = [await startRun(source, chat, "And tea."), await startRun(source, asking, "Well?")];
  await until(source, waiting, "waiting");
  await expect.poll(() => server.requests.length).toBe(2);
  await source.attachments.attach(chat, "", [file("big.txt", "0123456789".repeat(600_000))]);
  const work = join(appdir, "sessions", chat, "work");
  symlinkSync(join(appdir, "secret.key"), join(work, "link"));
  const vowels = { type: "openai", model: "vowels", base_url: embedder.origin };
  await source.knowledge.addFile("docs", file("fruit.txt", "A banana."), vowels);
  expect(await source.knowledge.index("docs")).toBeUndefined();
  const history = await source.sessions.history(chat);

  // The source is still running, so its unfinished run holds a lease.
  const databaseUri = await newDatabaseUri();
  const { status, out, remarks } = await copy(appdir, databaseUri);
  await source.close();
  expect([status, remarks]).toEqual([0, expect.stringMatching(/^Left in .*work: link \(.*no links\)\.\n$/)]);
  for (const line of [" 3  teams\n", " 3  runs\n", " 1  uploads\n"]) expect(out).toContain(line);
  const embeddings = embedder.requests.length;

  const studio = await openCopy(databaseUri);
  expect(await until(studio, cut, "completed")).toContain("Reply 3.");
  const { messages, headers } = server.requests[2];
  expect(messages.map(({ content }) => content)).toEqual(["A kettle, please.", "Reply 1.", "And tea."]);
  expect(headers.authorization).toBe("Bearer sk-encrypted");
  expect((await studio.sessions.history(chat)).runs[0]).toEqual(history.runs[0]);
  await studio.runs.answer(waiting, { content: "Yes." });
  expect(await until(studio, waiting, "completed")).toContain("Yes.");
  expect(await until(studio, await startRun(studio, summing, "Sum."), "completed")).toContain("42");
  expect((await studio.attachments.read(chat, "big.txt")).equals(readFileSync(join(work, "big.txt")))).toBe(true);
  expect((await studio.search.sessions({ query: "kettle", page: PAGE })).items).toHaveLength(1);

  expect(embedder.requests).toHaveLength(embeddings);
  await studio.knowledge.addFile("docs", file("more.txt", "Good wool."));
  await studio.knowledge.index("docs");
  const nearest = async (text) =>
    (await studio.knowledge.search({ collection: "docs", text, k: 1 })).matches[0].content;
  expect([await nearest("papaya"), await nearest("wool")]).toEqual(["A banana.", "Good wool."]);

  const again = await copy(appdir, databaseUri);
  expect([again.status, again.remarks]).toEqual([1, expect.stringContaining("name an empty one")]);
});

test("test sets and evaluations are copied, with the runs of their tries", async () => {
  const appdir = removedLater();
  const source = await openStudio({ appdir });
  const team = await source.teams.createFromTemplate("support-desk", { keepsScript: true });
  const [set] = await source.testSets.list(team.id);
  const request = { versions: [{}], repeats: 1, liveTools: [] };
  const { id } = await source.evaluations.runSet(set.id, request, { caller: OWNER, source: "api" });
  await expect.poll(async () => (await source.evaluations.progress(id)).status, { timeout: 60_000 }).toBe("completed");
  const read = ({ testSets, evaluations }) =>
    Promise.all([
      testSets.allCases(set.id),
      evaluations.getTry(id, { case: 1, version: 0, repeat: 0 }),
      evaluations.list(team.id, PAGE),
    ]);
  const before = await read(source);
  await source.close();

  const databaseUri = await newDatabaseUri();
  expect((await copy(appdir, databaseUri)).status).toBe(0);
  expect(await read(await openCopy(databaseUri))).toEqual(before);
});

test("an earlier release's folder is left as it was, and a copy that fails leaves nothing", async () => {
  const server = await startModelServer();
  onTestFinished(() => server.close());
  const [appdir, databaseUri] = [removedLater(writeEarlierFolder(server.port)), await newDatabaseUri()];
  const before = contentsOf(appdir);
  const keyless = await copy(appdir, databaseUri, { key: "" });
  expect([keyless.status, keyless.remarks]).toEqual([2, expect.stringContaining("set TEAMWRIGHT_SECRET_KEY")]);

  // Uploads come after every table.
  const unreadable = join(appdir, "uploads", "0".repeat(32));
  mkdirSync(unreadable, { recursive: true });
  const failed = await copy(appdir, databaseUri);
  expect([failed.status, failed.remarks]).toEqual([1, expect.stringMatching(/^Cannot read .*0{32} .*\n$/)]);
  expect(await queryStored({ databaseUri }, "select count(*) from teams")).toEqual([0]);
  rmSync(unreadable, { recursive: true });

  expect(await copy(appdir, databaseUri)).toMatchObject({ status: 0, remarks: "" });
  expect(contentsOf(appdir)).toEqual(before);
  const studio = await openCopy(databaseUri);
  const { id } = (await studio.sessions.list(PAGE)).items.find(({ title }) => title === "Colours");
  expect(await until(studio, await startRun(studio, id, "More."), "completed")).toContain("Reply 1.");
  expect(server.requests[0].messages.length).toBeGreaterThan(3);
});

test("what is not a SQLite studio, or not PostgreSQL, is refused", async () => {
  const [appdir, to] = [removedLater(), await newDatabaseUri()];
  for (const [outcome, remedy] of [
    [copy(appdir, to), "--appdir"],
    [copy(appdir, "sqlite:///other.db"), "--to takes a PostgreSQL address"],
    [copy(appdir, to, { flags: ["--database-uri", to] }), "pg_dump"],
  ])
    expect(await outcome).toEqual({ status: 2, out: "", remarks: expect.stringContaining(remedy) });
  expect(readdirSync(appdir)).toEqual([]);
});
