import { expect, onTestFinished, test, vi } from "vitest";
import { findBacklogEnd, indexBacklog } from "@/db/sessions/search-backlog";
import { StorageError } from "@/db/storage-error";
import { assistant, roundRobin, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { forkRun, retryRun, startRun } from "@/testing/start-run";

const TABLES = ["sessions", "runs", "entries", "texts", "snapshots", "search_places", "search_backlog"];
const POLL = { timeout: 15_000 };
const PAGE = { limit: 10 };
/** More rows than one transaction takes. */
const MANY = 520;

const messages = (count, word, length = 70) =>
  Array.from({ length: count }, (_, index) => ({
    type: "TextMessage",
    source: "user",
    content: `${word}${index} `.padEnd(length, "and so on "),
  }));

async function sessionWith(task, status = "completed", replies = ["One.", "Two.", "Three."]) {
  const session = await studioWith(roundRobin([assistant("ann", scripted(...replies))], { max_turns: 1 }));
  const { id: runId } = await session.until(await session.start(task), status);
  const { studio, query } = session;
  const search = (words) => studio.search.sessions({ query: words, page: PAGE }).then(({ items }) => items);
  await search("anything");
  const counts = () => Promise.all(TABLES.map(async (table) => (await query(`select count(*) from ${table}`))[0]));
  const listed = async () => (await studio.sessions.list(PAGE)).items.map(({ id }) => id);
  return Object.assign(session, { runId, search, counts, listed });
}

/** Calls `before` ahead of each write, with the number of those on the session so far. */
function beforeWrites({ studio: { database }, sessionId }, before) {
  const write = database.write.bind(database);
  let count = 0;
  const spy = vi.spyOn(database, "write").mockImplementation(async (subject, work) => {
    await before(subject === sessionId ? ++count : count);
    return write(subject, work);
  });
  onTestFinished(() => spy.mockRestore());
  return { count: () => count, end: () => spy.mockRestore() };
}

function failFromSecond(count) {
  if (count > 1) throw new StorageError("The disk is full.", undefined);
}

test("a small session is forked in one write, and deleted in one", async () => {
  const session = await sessionWith("Go.");
  const writes = beforeWrites(session, () => {});
  await forkRun(session.studio, session.runId, { eventId: 1 });
  expect(writes.count()).toBe(1);
  await session.studio.sessions.discard(session.sessionId);
  expect(writes.count()).toBe(2);
});

test("a large fork takes many writes, shows only after the last, and is whole without its original", async () => {
  const session = await sessionWith(messages(MANY, "early"));
  const { studio, sessionId, until, listed, search } = session;
  const last = await until(await session.start(messages(MANY, "late")), "completed");
  const expected = (await studio.sessions.state(sessionId)).agent_states.ann;
  const seen = [];
  const writes = beforeWrites(session, async (count) => {
    seen[count] ??= await listed();
  });
  const fork = await until(await forkRun(studio, last.id, { eventId: MANY }), "completed");
  writes.end();
  expect(writes.count()).toBeGreaterThan(3);
  expect(new Set(seen.flat())).toEqual(new Set([sessionId]));

  await studio.sessions.discard(sessionId);
  expect((await studio.sessions.state(fork.sessionId)).agent_states.ann).toEqual(expected);
  for (const word of ["early7", "early519", "late0", "late519"])
    expect((await search(word)).map(({ id }) => id)).toEqual([fork.sessionId]);
  await studio.sessions.discard(fork.sessionId);
  expect(await session.counts()).toEqual(TABLES.map(() => 0));
}, 60_000);

test("a fork that is cut short shows nothing and is removed, and one whose original goes is refused", async () => {
  const session = await sessionWith(messages(MANY, "word"));
  const { studio, sessionId, runId, counts, query } = session;
  const before = await counts();
  const failing = beforeWrites(session, failFromSecond);
  await expect(forkRun(studio, runId, { eventId: MANY })).rejects.toThrow("The disk is full.");
  failing.end();
  expect([await session.listed(), await query("select count(*) from sessions")]).toEqual([[sessionId], [2]]);
  await query("update sessions set hidden_until = hidden_until - 61000");
  await expect.poll(counts, POLL).toEqual(before);

  const racing = beforeWrites(session, async (count) => {
    if (count !== 2) return;
    racing.end();
    await studio.sessions.discard(sessionId);
  });
  await expect(forkRun(studio, runId, { eventId: MANY })).rejects.toMatchObject({ code: "not_found" });
  expect(await counts()).toEqual(TABLES.map(() => 0));
}, 60_000);

test("a fork's new team appears only with the fork", async () => {
  const session = await sessionWith(messages(MANY, "word"));
  const { studio, teamId, runId, query } = session;
  const component = roundRobin([assistant("bob", scripted("Other."))], { max_turns: 1 });
  const seen = [];
  const writes = beforeWrites(session, async (count) => {
    seen[count] ??= await query("select id from teams");
  });
  const forkId = await forkRun(studio, runId, { eventId: MANY, component }).finally(writes.end);
  expect(new Set(seen.flat())).toEqual(new Set([teamId]));
  const fork = await session.until(forkId, "completed");
  const team = await studio.teams.get((await studio.sessions.get(fork.sessionId)).teamId);
  expect(team).toMatchObject({ revision: fork.teamRevision, component: { config: component.config } });
}, 60_000);

test("a team is erased with a fork that was cut short", async () => {
  const session = await sessionWith(messages(MANY, "word"));
  const { studio, teamId, runId } = session;
  const failing = beforeWrites(session, failFromSecond);
  await expect(forkRun(studio, runId, { eventId: MANY })).rejects.toThrow("The disk is full.");
  failing.end();
  await studio.teams.delete(teamId);
  await studio.sessions.eraseWithTeam(teamId);
  expect(await session.counts()).toEqual(TABLES.map(() => 0));
}, 60_000);

test("a session whose deletion is cut short is gone for every caller, and its rows follow", async () => {
  const session = await sessionWith(messages(MANY, "word"));
  const { studio, sessionId, runId, query } = session;
  const failing = beforeWrites(session, failFromSecond);
  await studio.sessions.delete(sessionId);
  expect(await query("select count(*) from runs")).toEqual([1]);
  expect([await session.listed(), await session.search("word3")]).toEqual([[], []]);
  for (const ask of [
    () => studio.sessions.history(sessionId),
    () => studio.runs.get(runId),
    () => startRun(studio, sessionId, "More."),
    () => forkRun(studio, runId, { eventId: 1 }),
  ])
    await expect(ask()).rejects.toMatchObject({ code: "not_found" });
  failing.end();
  await expect.poll(session.counts, POLL).toEqual(TABLES.map(() => 0));
}, 60_000);

test("a long run is retried in many writes, and only once", async () => {
  const session = await sessionWith(messages(MANY, "word"), "failed", []);
  const { studio, sessionId, runId, query } = session;
  const outcomes = await Promise.allSettled([retryRun(studio, runId), retryRun(studio, runId)]);
  expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(["conflict", undefined]);
  const { id } = await session.until(outcomes.find(({ value }) => value).value, "failed");
  expect((await session.events(id)).slice(0, MANY)).toEqual((await session.events(runId)).slice(0, MANY));
  expect((await session.search("word519"))[0].match).toMatchObject({ runId: id, eventId: MANY });
  expect([await query("select id from sessions"), await query("select count(*) from runs")]).toEqual([
    [sessionId],
    [2],
  ]);
}, 60_000);

test("long messages are indexed a few at a time", async () => {
  const { studio, start, until, query } = await sessionWith("Go.");
  await studio.search.close();
  await until(await start(messages(4, "essay", 150_000)), "completed");
  const places = async () => (await query("select count(*) from search_places"))[0];
  const added = [];
  while ((await findBacklogEnd(studio.database)) !== null) {
    const before = await places();
    await indexBacklog(studio.database);
    added.push((await places()) - before);
  }
  expect(added).toEqual([2, 2, 1]);
});
