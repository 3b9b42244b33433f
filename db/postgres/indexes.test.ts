// As a user with no privilege but to own the database, and beside SQLite wherever answers are compared.
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { termsOf, toIndexed } from "@/lib/memory/keywords";
import { queryStored } from "@/testing/databases";
import { latch } from "@/testing/model-server";
import { deleteSession } from "../deletion/sessions";
import { ensureCollection, setEmbedding } from "../knowledge/collections";
import {
  changePassage,
  countPassages,
  indexWords,
  listUnembedded,
  putVectors,
  searchPassages,
} from "../knowledge/passages";
import { putFile } from "../knowledge/sources";
import { openDatabase } from "../open";
import { entries, runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { teams } from "../schema/teams";
import { searchSessions } from "../sessions/search";
import { findBacklogEnd, indexBacklog } from "../sessions/search-backlog";
import { renameSession } from "../sessions/sessions";

const MODEL = { type: "openai", model: "made-up" };

async function opened(address) {
  const database = await openDatabase(address);
  onTestFinished(() => database.close());
  return database;
}

async function newPostgres() {
  const name = `plain_${randomBytes(6).toString("hex")}`;
  const server = { databaseUri: process.env.TEST_POSTGRES };
  await queryStored(server, `create user ${name} password '${name}'`);
  await queryStored(server, `create database ${name} owner ${name}`);
  return { url: Object.assign(new URL(name, server.databaseUri), { username: name, password: name }).href };
}

async function both() {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return [await opened({ file: join(folder, "studio.db") }), await opened(await newPostgres())];
}

function say(transaction, runId, seq, content) {
  const event = JSON.stringify({ type: "TextMessage", source: "ann", content });
  return transaction
    .insert(entries)
    .values({ runId, seq, key: String(seq), event })
    .run();
}

/** Its one run has the same id. */
function addSession(database, id, messages, teamId = "t") {
  return database.write(id, async (transaction) => {
    const times = { createdAt: 1, updatedAt: 1 };
    const team = { id: teamId, name: teamId, component: "{}", revision: 1, consent: "[]", ...times };
    await transaction.insert(teams).values(team).onConflictDoNothing().run();
    await transaction
      .insert(sessions)
      .values({ id, teamId, ...times })
      .run();
    const run = { id, sessionId: id, number: 1, status: "completed", input: "{}", teamRevision: 1, ...times };
    await transaction.insert(runs).values(run).run();
    for (const [index, content] of messages.entries()) await say(transaction, id, index + 1, content);
  });
}

async function catchUp(database) {
  while (await indexBacklog(database));
}

/** Session and event of every match, through pages of `limit`. */
async function find(database, query, { teamId, limit = 50 } = {}) {
  const found = [];
  for (let after; ; ) {
    const { items, next } = await searchSessions(database, { query, teamId, page: { limit, after } });
    found.push(...items.map(({ id, match }) => `${id}:${match?.eventId ?? "title"}`));
    if (!next) return found;
    after = { time: Number(next.split(".")[0]), id: next.split(".")[1] };
  }
}

/** The same database, whose next write does its work and then waits to commit. */
function holdingCommit(database) {
  const [reached, held] = [latch(), latch()];
  onTestFinished(held.open);
  const write = (subject, work) =>
    database.write(subject, async (transaction) => {
      const result = await work(transaction);
      reached.open();
      await held.opened;
      return result;
    });
  return { write, reached: reached.opened, commit: held.open };
}

test("both databases find the same sessions in the same order, on every page and across blocks", async () => {
  const databases = await both();
  const word = fc.constantFrom(
    "a",
    "an",
    "and",
    "ant",
    "Ånt",
    "tea",
    "team",
    "京",
    "都",
    "7",
    "e-mail",
    "it's",
    "🎉",
    "\\",
  );
  const text = (maxLength) => fc.array(word, { minLength: 1, maxLength }).map((words) => words.join(" "));
  const conversations = fc.sample(fc.array(text(8), { maxLength: 4 }), { seed: 1, numRuns: 20 });
  for (const database of databases) {
    for (const [index, messages] of conversations.entries()) {
      await addSession(database, `s${index}`, messages, `t${index % 2}`);
      // An earlier session goes on, so that its matches lie far apart.
      await database.query((builder) => say(builder, `s${index >> 1}`, 10 + index, messages.join(" ")));
      await catchUp(database);
      if (database === databases[1])
        await database.query((builder) =>
          builder.run(sql`select setval('search_places_id_seq', ${(index + 1) * 5000})`),
        );
    }
  }
  const query = fc.oneof(
    text(2),
    text(3).map((words) => `"${words}"`),
  );
  const scope = fc.record({
    teamId: fc.constantFrom(undefined, undefined, "t1", "t1 a", "'\\"),
    limit: fc.constantFrom(3, 50),
  });
  let found = 0;
  for (const [words, within] of fc.sample(fc.tuple(query, scope), { seed: 2, numRuns: 60 })) {
    const expected = await find(databases[0], words, { ...within, limit: 50 });
    for (const database of databases) expect(await find(database, words, within), words).toEqual(expected);
    found += expected.length;
  }
  expect(found).toBeGreaterThan(100);
});

test("long words, long texts and long runs are found whole", async () => {
  const long = "ж".repeat(3000);
  const manyKeys = Array.from({ length: 40_000 }, (_, index) => `ﷺ${index.toString(36)}`).join(" ");
  for (const database of await both()) {
    await addSession(database, "word", [`${long}a end`]);
    await addSession(database, "text", [`${"on and ".repeat(20_000)}on at last`]);
    await addSession(database, "keys", [`opening ${manyKeys}`]);
    await addSession(
      database,
      "run",
      Array.from({ length: 600 }, (_, index) => `turn${index + 1}x`),
    );
    await catchUp(database);
    expect(await find(database, `"${long}a end"`)).toEqual(["word:1"]);
    expect(await find(database, `${long}b`)).toEqual([]);
    expect(await find(database, '"and on at la"')).toEqual(["text:1"]);
    expect(await find(database, '"on on"')).toEqual([]);
    expect(await find(database, "opening")).toEqual(["keys:1"]);
    for (const seq of [256, 257, 600]) expect(await find(database, `turn${seq}x`)).toEqual([`run:${seq}`]);
  }
});

test("a write does not wait for the indexer, and is indexed once whichever of them commits first", async () => {
  const address = await newPostgres();
  const database = await opened(address);
  await addSession(database, "s", ["first"]);
  await renameSession(database, "s", "Old");

  const indexer = holdingCommit(database);
  const indexing = indexBacklog(indexer);
  await indexer.reached;
  await database.write("s", (transaction) => say(transaction, "s", 2, "second"));
  await renameSession(database, "s", "Newer");
  indexer.commit();
  await indexing;

  const writer = holdingCommit(database);
  const writing = writer.write("s", async (transaction) => {
    await say(transaction, "s", 3, "third");
    await transaction.update(sessions).set({ title: "Newest" }).run();
  });
  await writer.reached;
  await catchUp(database);
  expect(await find(database, "newer")).toEqual(["s:title"]);
  writer.commit();
  await writing;
  await catchUp(database);

  const answers = await Promise.all(
    ["first", "second", "third", "newest", "newer", "old"].map((word) => find(database, word)),
  );
  expect(answers).toEqual([["s:1"], ["s:2"], ["s:3"], ["s:title"], [], []]);
  expect(await queryStored({ databaseUri: address.url }, "select seq from search_places order by seq")).toEqual([
    0, 1, 2, 3,
  ]);
});

test("a session may be deleted before, while or after it is indexed", async () => {
  const address = await newPostgres();
  const database = await opened(address);
  for (const id of ["before", "while", "kept"]) await addSession(database, id, ["kettle"]);
  const deleter = holdingCommit(database);
  const deletions = [deleteSession(deleter, "before")];
  await deleter.reached;
  const indexer = holdingCommit(database);
  const indexing = indexBacklog(indexer);
  await indexer.reached;
  deletions.push(deleteSession(database, "while"));
  const waiters =
    "select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
  await expect.poll(() => queryStored({ databaseUri: address.url }, waiters)).toEqual([1]);
  for (const held of [indexer, deleter]) held.commit();
  await Promise.all([indexing, ...deletions]);
  expect(await find(database, "kettle")).toEqual(["kept:1"]);
  expect(await queryStored({ databaseUri: address.url }, "select session_id from search_words")).toEqual(["kept"]);
  expect(await findBacklogEnd(database)).toBeNull();
});

test("a step that the server ends for idling loses nothing, and holds up no other process for good", async () => {
  const address = await newPostgres();
  const [frozen, other] = [holdingCommit(await opened(address)), await opened(address)];
  await addSession(other, "s", ["kettle"]);
  const indexing = indexBacklog(frozen);
  await frozen.reached;
  await catchUp(other);
  frozen.commit();
  await expect(indexing).rejects.toThrow("is not available");
  expect(await find(other, "kettle")).toEqual(["s:1"]);
});

function vectorFor(text) {
  const sums = [0, 1, 2, 3, 4, 5].map((axis) =>
    [...text].reduce((sum, letter, at) => sum + Math.sin((axis + 1) * letter.codePointAt(0) + at), 0),
  );
  return Float32Array.from(sums, (sum) => sum / Math.hypot(...sums));
}

async function addCollection(database, name, texts) {
  const collection = await ensureCollection(database, name, MODEL);
  const passages = texts.map((content) => ({ content, page: null }));
  await putFile(database, collection.id, { name: "a.txt", hash: "1", pages: null, notes: [], passages });
  return collection;
}

async function indexAll(database, collection) {
  const batch = { collectionId: collection.id, limit: 100 };
  while (await indexWords(database, batch, toIndexed));
  for (let rows = await listUnembedded(database, batch); rows.length; rows = await listUnembedded(database, batch))
    await putVectors(
      database,
      collection,
      rows.map((row) => ({ ...row, vector: vectorFor(row.content) })),
    );
}

test("both databases give the same passages, in the same order", async () => {
  const words =
    `the run runs running ran café CAFÉ naïve Việt viet connect connection possibly possible analogy analog is i
    ZX-4471 zx 4471 2.4.1 東京 京都 йод иод ёж ΟΔΟΣ οδος Straße हिन्दी ภาษาไทย it's a_b \\ ' ${"long".repeat(900)}`.split(
      /\s+/,
    );
  const text = (maxLength) =>
    fc.array(fc.constantFrom(...words), { minLength: 1, maxLength }).map((some) => some.join(" "));
  const texts = [...new Set(fc.sample(text(9), { seed: 3, numRuns: 80 }))];
  const [expected, found] = await Promise.all(
    (await both()).map(async (database) => {
      await indexAll(database, await addCollection(database, "other", words));
      const collection = await addCollection(database, "docs", texts);
      await indexAll(database, collection);
      const answers = {};
      for (const query of [...words, ...fc.sample(text(3), { seed: 4, numRuns: 15 })]) {
        const passageQuery = { terms: termsOf(query), vector: vectorFor(query), limit: 5 };
        const { hits, similarities } = await searchPassages(database, collection, passageQuery);
        answers[query.slice(0, 40)] = { hits, similarities: [...similarities] };
      }
      return answers;
    }),
  );
  for (const [query, { hits, similarities }] of Object.entries(expected))
    expect(found[query], query).toEqual({
      hits,
      similarities: similarities.map(([id, cosine]) => [id, expect.closeTo(cosine, 5)]),
    });
});

test("processes index a collection together, and a search sees what another has changed", async () => {
  const address = await newPostgres();
  const [one, other] = [await opened(address), await opened(address)];
  const collection = await addCollection(
    one,
    "docs",
    Array.from({ length: 700 }, (_, index) => `Paragraph ${index}`),
  );
  await Promise.all([indexAll(one, collection), indexAll(other, collection)]);
  expect(await countPassages(one, collection.id)).toEqual({ passages: 700, pending: 0 });
  const search = (text, terms = []) => searchPassages(one, collection, { terms, vector: vectorFor(text), limit: 1 });
  const nearest = async (text) => (await search(text)).rows.map(({ content }) => content);
  expect((await search("any", ["paragraphs"])).hits[0].count).toBe(700);
  expect(await nearest("Paragraph 650")).toEqual(["Paragraph 650"]);

  const place = { collectionId: collection.id, id: 651 };
  await changePassage(other, place, "Something else");
  await indexAll(other, collection);
  expect(await nearest("Something else")).toEqual(["Something else"]);
  await changePassage(other, place, null);
  expect(await nearest("Something else")).toEqual([expect.stringMatching(/^Paragraph/)]);
  await setEmbedding(other, collection.id, { type: "keywords" });
  expect(await queryStored({ databaseUri: address.url }, "select count(*) from passage_vectors")).toEqual([0]);
});
