import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import { assistant, scripted } from "@/testing/components";
import { temporaryAppdir } from "@/testing/embedding";
import { studioWith } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";
import { startWebServer } from "@/testing/web-server";
import { openSqlite } from "./database";
import { Purger } from "./purger";

const POLL = { timeout: 30_000 };
const PAGE = { limit: 5 };
const noise = (seed, length) => createHash("shake256", { outputLength: length }).update(seed).digest("hex");

/** Another process reads, because closing a database's file in this one would release its locks. */
function filesWith(appdir, pattern) {
  // The full-text index stores only the end of a word that starts as the one before it.
  const needle = pattern.replace(/^\w\w/, "");
  const { stdout } = spawnSync("grep", ["-rlaP", needle, appdir], { env: { ...process.env, LC_ALL: "C" } });
  return String(stdout).split("\n").filter(Boolean);
}

const bytesIn = (appdir) =>
  ["", "-wal"].reduce((sum, end) => sum + statSync(join(appdir, `teamwright.db${end}`)).size, 0);

test.each(["new", "earlier"])(
  "a deleted session leaves no word in a %s database, and its room is given back",
  async (age) => {
    const handle = await studioWith(assistant("ann", scripted("I heard zqxwombat.")));
    const { appdir, sessionId, teamId } = handle;
    if (age === "earlier")
      await handle.restart(() =>
        new Sqlite(join(appdir, "teamwright.db")).exec("pragma auto_vacuum = 0; vacuum").close(),
      );
    const { studio } = handle;
    const kept = await studio.sessions.create(teamId, "Kept quokka");
    await studio.sessions.rename(sessionId, "Title jjvnumbat");
    const files = [{ name: "notes.txt", bytes: Buffer.from("A file of wwkplatypus.") }];
    await handle.until(
      await startRun(studio, sessionId, `Say yykdingo. ${noise("task", 500_000)}`, { files }),
      "completed",
    );
    expect((await studio.search.sessions({ query: "yykdingo", page: PAGE })).items).toHaveLength(1);
    const words = ["jjvnumbat", "wwkplatypus", "yykdingo"];
    for (const word of words) expect(filesWith(appdir, word)).not.toEqual([]);

    await studio.sessions.delete(sessionId);
    await expect.poll(() => words.flatMap((word) => filesWith(appdir, word)), POLL).toEqual([]);
    await expect.poll(() => bytesIn(appdir), POLL).toBeLessThan(600_000);
    expect((await studio.search.sessions({ query: "quokka", page: PAGE })).items).toMatchObject([{ id: kept.id }]);
  },
  60_000,
);

test("a deleted case, test set and evaluation leave no word", async () => {
  const { studio, appdir, teamId } = await studioWith(assistant("ann", scripted("Hello.")));
  const { testSets, evaluations } = studio;
  const owner = { caller: OWNER, source: "studio" };
  const set = await testSets.create(teamId, "jjvnumbat", owner);
  const cases = ["zqxwombat", "yykdingo"].map((task) => ({ task, checks: [] }));
  const [first] = await testSets.addCases(set.id, cases, owner);
  await testSets.deleteCases(set.id, [first.id]);
  await expect.poll(() => filesWith(appdir, "zqxwombat"), POLL).toEqual([]);

  const { id } = await evaluations.runSet(set.id, { versions: [{}], repeats: 1, liveTools: [] }, owner);
  await expect.poll(async () => (await evaluations.progress(id)).status, POLL).toBe("completed");
  await testSets.delete(set.id);
  expect(filesWith(appdir, "yykdingo")).not.toEqual([]);
  await evaluations.delete(id);
  await expect.poll(() => filesWith(appdir, "jjvnumbat|yykdingo"), POLL).toEqual([]);
}, 60_000);

test("a deleted team, document, collection and secret are gone when the studio has stopped", async () => {
  const vectorOf = (text) => (text.includes("dingo") ? [0.6, 0.8, 0, 0] : [0, 0, 1, 0]);
  const server = await startWebServer(({ body }, response) => {
    const data = JSON.parse(body).input.map((text, index) => ({ index, embedding: vectorOf(text) }));
    response.setHeader("content-type", "application/json").end(JSON.stringify({ data }));
  });
  const embedding = { type: "openai", model: "small", base_url: server.origin };
  const handle = await studioWith(assistant("ann", scripted("I heard zqxwombat.")));
  const { studio, appdir, teamId } = handle;
  const add = async (collection, name, text) => {
    await studio.knowledge.addFile(collection, { name, bytes: Buffer.from(text) }, embedding);
    await studio.knowledge.index(collection);
  };
  await handle.complete("Hi.");
  await add("docs", "gone.txt", "About yykdingo.");
  await add("docs", "kept.txt", "About quokka.");
  await add("other", "all.txt", "About jjvnumbat.");
  await studio.secrets.set("WWKPLATYPUS", "a value that is long enough");
  const vectorBytes = Buffer.from(Float32Array.of(0.6, 0.8).buffer).toString("hex").replace(/../g, "\\x$&");
  const traces = ["zqxwombat", "yykdingo", "jjvnumbat", "WWKPLATYPUS", vectorBytes];
  for (const trace of traces) expect(filesWith(appdir, trace)).not.toEqual([]);

  await studio.knowledge.deleteSource(
    "docs",
    (await handle.query("select id from sources where name = 'gone.txt'"))[0],
  );
  await studio.knowledge.delete("other");
  await studio.secrets.delete("WWKPLATYPUS");
  await studio.teams.delete(teamId);
  await studio.sessions.eraseWithTeam(teamId);
  await handle.restart(() => expect(traces.filter((trace) => filesWith(appdir, trace).length)).toEqual([]));
  const { matches } = await handle.studio.knowledge.search({ collection: "docs", text: "quokka", k: 3 });
  expect(matches.map(({ content }) => content)).toEqual(["About quokka."]);
}, 60_000);

test("a purge that a crash has cut off is made after the next start", async () => {
  const handle = await studioWith(assistant("ann", scripted("Hi.")));
  await handle.complete("Say yykdingo.");
  await handle.restart(() => {
    new Sqlite(join(handle.appdir, "teamwright.db")).exec("delete from sessions; pragma user_version = 1").close();
    expect(filesWith(handle.appdir, "yykdingo")).not.toEqual([]);
  });
  await expect.poll(() => filesWith(handle.appdir, "yykdingo"), POLL).toEqual([]);
}, 60_000);

test("a purge counts another process's writes, and gives way to one that waits", async () => {
  const folder = temporaryAppdir(onTestFinished);
  const file = join(folder, "teamwright.db");
  const other = openSqlite(file);
  const client = new Sqlite(file);
  const purger = new Purger(client);
  const isQuietLater = () => Object.assign(purger, { lastWriteAt: Number.NEGATIVE_INFINITY }).isQuiet;
  isQuietLater();
  expect(isQuietLater()).toBe(true);
  await other.write("", (transaction) => transaction.run("pragma user_version = 1"));
  expect(isQuietLater()).toBe(false);

  // The lock stands for a long rewrite, and is held until the purge has ended.
  client.exec("begin immediate");
  const purging = purger.start();
  const { child } = purger;
  await Promise.all([other.write("", async () => {}), purging.then(() => client.exec("rollback"))]);
  expect(child.signalCode).toBe("SIGKILL");
  await Promise.all([purger.close(), other.close()]);
  client.close();
  expect(readdirSync(folder)).toEqual(["teamwright.db"]);
}, 30_000);
