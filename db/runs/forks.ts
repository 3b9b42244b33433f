// Runs that start with entries taken over from another run.
import { and, asc, between, desc, eq, gt, inArray, isNotNull, isNull, lt, lte, or, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { TeamwrightError } from "@/lib/base/errors";
import type { RunOrigin } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction, type Work } from "../database";
import { entries, runs } from "../schema/runs";
import { replacements, sessions, snapshots } from "../schema/sessions";
import { inBatches } from "../statements";
import { bytesOf, inSteps, ROW_BYTES, STEP_ROWS } from "../steps";
import { insertTeamIn, type Team } from "../teams/teams";
import { type Entry, insertEntryRows } from "./entries";
import { copyVersions } from "./file-versions";
import { addRun, type NewRun } from "./new-runs";
import { RunCopy, sourceDeleted } from "./run-copy";
import { latestSnapshot } from "./snapshots";
import { usageColumnsOf } from "./usage";

export interface DerivedRun extends NewRun {
  origin: RunOrigin;
  entries: Entry[];
}

type RunRow = typeof runs.$inferSelect;

async function sourceOf(transaction: Transaction, { origin }: DerivedRun): Promise<RunRow> {
  const source = await transaction.select().from(runs).where(eq(runs.id, origin.runId)).get();
  if (!source) throw sourceDeleted();
  return source;
}

/** The rows that meet a condition, in the order of a column that counts from 1, and as many at a time as make a step. */
async function* rangesOf(
  copy: RunCopy,
  { where, number, content }: { where: SQL | undefined; number: SQLiteColumn; content: SQLiteColumn[] },
): AsyncGenerator<{ isInRange: SQL | undefined; bytes: number }> {
  for (let after = 0, isLast = false; !isLast; ) {
    const found = await copy.read((builder) =>
      builder
        .select({ number: sql<number>`${number}`, bytes: bytesOf(...content) })
        .from(number.table)
        .where(and(where, gt(number, after)))
        .orderBy(asc(number))
        .limit(STEP_ROWS)
        .all(),
    );
    isLast = found.length < STEP_ROWS;
    for (const { rows, bytes } of inSteps(found)) {
      const last = rows.at(-1)?.number ?? after;
      yield { isInRange: and(where, between(number, after + 1, last)), bytes };
      after = last;
    }
  }
}

async function copySnapshots(copy: RunCopy, source: RunRow, sessionId: string): Promise<void> {
  const { number, delta } = snapshots;
  const where = and(eq(snapshots.sessionId, source.sessionId), lte(number, source.startSnapshot ?? 0));
  for await (const { isInRange, bytes } of rangesOf(copy, { where, number, content: [delta] })) {
    const rows = await copy.read((builder) => builder.select({ delta }).from(snapshots).where(isInRange).all());
    await copy.addTextsOf(rows.map((row) => row.delta));
    await copy.add(bytes, (transaction) =>
      transaction.run(sql`
        insert into ${snapshots} (session_id, number, delta)
        select ${sessionId}, number, delta from ${snapshots} where ${isInRange}`),
    );
  }
  const isEarlier = and(eq(replacements.sessionId, source.sessionId), lte(replacements.at, source.createdAt));
  await copy.add(ROW_BYTES, (transaction) =>
    transaction.run(sql`
      insert into ${replacements} (session_id, cause, at)
      select ${sessionId}, cause, at from ${replacements} where ${isEarlier}`),
  );
}

async function copyEarlierRun(copy: RunCopy, run: RunRow, sessionId: string): Promise<void> {
  const { seq, event, record } = entries;
  const [id, where] = [newId(), eq(entries.runId, run.id)];
  const ending = await copy.read((builder) =>
    builder.select({ seq }).from(entries).where(where).orderBy(desc(seq)).limit(1).get(),
  );
  const last = ending?.seq ?? 0;
  const origin: RunOrigin = {
    kind: "copy",
    runId: run.id,
    sessionId: run.sessionId,
    eventId: last,
    inheritedUntil: last,
  };
  // The original paid for its calls.
  const row = { ...run, ...usageColumnsOf([]), id, sessionId, origin: JSON.stringify(origin) };
  await copy.addTextsOf([run.input]);
  await copy.add(ROW_BYTES + run.input.length, (transaction) => transaction.insert(runs).values(row).run());
  for await (const { isInRange, bytes } of rangesOf(copy, { where, number: seq, content: [event, record] })) {
    const rows = await copy.read((builder) => builder.select({ event, record }).from(entries).where(isInRange).all());
    await copy.addTextsOf(rows.flatMap(Object.values));
    await copy.add(bytes, (transaction) =>
      transaction.run(sql`
        insert into ${entries} (run_id, seq, key, event, record)
        select ${id}, seq, key, event, record from ${entries} where ${isInRange} order by seq`),
    );
  }
}

/** Copies all that came before `source` in its session, with the texts that it refers to and no others. */
async function copyHistory(copy: RunCopy, source: RunRow, sessionId: string): Promise<void> {
  await copySnapshots(copy, source, sessionId);
  const where = and(eq(runs.sessionId, source.sessionId), lt(runs.number, source.number));
  for await (const { isInRange } of rangesOf(copy, { where, number: runs.number, content: [runs.input] })) {
    const earlier = await copy.read((builder) =>
      builder.select().from(runs).where(isInRange).orderBy(runs.number).all(),
    );
    for (const run of earlier) await copyEarlierRun(copy, run, sessionId);
  }
}

/** An entry that is left out of the replay no longer has the key under which it is stored. */
function hasSameFiles({ key, event, record }: Entry): boolean {
  if (event?.type !== "ToolCallFinished" || !event.files?.length) return false;
  return key.startsWith(event.call) && record?.edited !== true;
}

/** The files of tools are not read and cut up again: their events are copied as they are stored. */
async function copyInherited(copy: RunCopy, { origin, entries: inherited }: DerivedRun): Promise<void> {
  for (const batch of inBatches(inherited, STEP_ROWS)) {
    const keys = batch.filter(hasSameFiles).map(({ key }) => key);
    const isWanted = and(eq(entries.runId, origin.runId), inArray(entries.key, keys));
    const found = keys.length ? await copy.read((builder) => builder.select().from(entries).where(isWanted).all()) : [];
    await copy.addTextsOf(found.flatMap(({ event, record }) => [event, record]));
    const stored = new Map(found.map((row) => [row.key, row]));
    const packed = [];
    for (const { seq, key, ...entry } of batch) {
      const { event, record } = stored.get(key) ?? {
        event: entry.event && (await copy.pack(entry.event)),
        record: entry.record && (await copy.pack(entry.record)),
      };
      const bytes = ROW_BYTES + (event?.length ?? 0) + (record?.length ?? 0);
      packed.push({ runId: copy.runId, seq, key, event, record, bytes });
    }
    for (const { rows, bytes } of inSteps(packed))
      await copy.add(bytes, (transaction) => insertEntryRows(transaction, rows));
  }
}

interface ForkSession {
  teamId: string;
  title: string;
  inputs: string;
  evaluationId: string | null;
  isProtected: boolean;
  /** It takes the place of `teamId` in the last write, so a fork that is cut short leaves no team. */
  newTeam?: Pick<Team, "component" | "consent"> | undefined;
  addFiles?: Work<void> | undefined;
}

/** Opens the fork's session. It shares no row with the original, so either can be deleted. */
export async function insertFork(
  database: Database,
  fork: DerivedRun,
  { newTeam, addFiles, ...session }: ForkSession,
): Promise<string> {
  const source = await database.query((builder) => sourceOf(builder, fork));
  return RunCopy.make(
    database,
    { from: source.sessionId, to: fork.sessionId, session },
    {
      input: fork.input,
      async fill(copy) {
        await copyHistory(copy, source, fork.sessionId);
        if (session.evaluationId === null) await copyVersions(copy, fork.origin, fork.sessionId);
        await copyInherited(copy, fork);
      },
      async finish(transaction, reserved) {
        if (newTeam) {
          const { id: teamId } = await insertTeamIn(transaction, newTeam.component, newTeam.consent);
          await transaction.update(sessions).set({ teamId }).where(eq(sessions.id, fork.sessionId)).run();
        }
        await addFiles?.(transaction);
        await addRun(transaction, { ...fork, startSnapshot: source.startSnapshot }, reserved);
      },
    },
  );
}

/** The session has moved on once it has a later run, or its state was replaced. */
async function assertLatest(transaction: Transaction, source: RunRow): Promise<void> {
  const { sessionId, number, startSnapshot, endSnapshot } = source;
  const isReplaced =
    startSnapshot !== null && endSnapshot !== null && endSnapshot !== (await latestSnapshot(transaction, sessionId));
  // A message that was taken back from the queue has ended without ever having its turn, and does not count.
  const counts = or(isNull(runs.endedAt), isNotNull(runs.startSnapshot));
  const later = await transaction
    .select({ id: runs.id })
    .from(runs)
    .where(and(eq(runs.sessionId, sessionId), gt(runs.number, number), counts))
    .limit(1)
    .get();
  if (isReplaced || later || source.isRetried)
    throw new TeamwrightError("conflict", "The session has moved on since this run; fork from it instead.");
}

export async function insertRetry(database: Database, retry: DerivedRun): Promise<string> {
  const { sessionId } = retry;
  const session = await database.query((builder) =>
    builder.select().from(sessions).where(eq(sessions.id, sessionId)).get(),
  );
  if (!session) throw sourceDeleted();
  await database.read(async (transaction) => assertLatest(transaction, await sourceOf(transaction, retry)));
  return RunCopy.make(
    database,
    { from: sessionId, to: sessionId, session: { teamId: session.teamId } },
    {
      input: retry.input,
      fill: (copy) => copyInherited(copy, retry),
      async finish(transaction, reserved) {
        const source = await sourceOf(transaction, retry);
        await assertLatest(transaction, source);
        await transaction.update(runs).set({ isRetried: true }).where(eq(runs.id, source.id)).run();
        await addRun(transaction, { ...retry, startSnapshot: source.startSnapshot }, reserved);
      },
    },
  );
}
