// Runs that start with entries taken over from another run.
import { and, asc, eq, gt, inArray, isNotNull, isNull, lt, lte, or } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import type { RunOrigin } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction, type Work } from "../database";
import { entries, runs } from "../schema/runs";
import { replacements, sessions, snapshots } from "../schema/sessions";
import { inBatches } from "../statements";
import { type Entry, insertEntries } from "./entries";
import { copyVersions } from "./file-versions";
import { addRun, type NewRun } from "./runs";
import { latestSnapshot } from "./snapshots";
import { copyTexts, type TextCopy } from "./texts";
import { usageColumnsOf } from "./usage";

export interface DerivedRun extends NewRun {
  origin: RunOrigin;
  entries: Entry[];
}

type RunRow = typeof runs.$inferSelect;

async function sourceOf(transaction: Transaction, { origin }: DerivedRun): Promise<RunRow> {
  const source = await transaction.select().from(runs).where(eq(runs.id, origin.runId)).get();
  if (!source) throw new TeamwrightError("not_found", "The run's session has just been deleted; pick another run.");
  return source;
}

function hasSameFiles({ event, record }: Entry): boolean {
  return event?.type === "ToolCallFinished" && Boolean(event.files?.length) && record?.edited !== true;
}

async function copyEntries(
  transaction: Transaction,
  between: TextCopy,
  rows: (typeof entries.$inferSelect)[],
): Promise<void> {
  await copyTexts(
    transaction,
    between,
    rows.flatMap(({ event, record }) => [event, record]),
  );
  for (const batch of inBatches(rows)) await transaction.insert(entries).values(batch).run();
}

async function addDerivedRun(
  transaction: Transaction,
  { entries: inherited, ...run }: DerivedRun,
  source: RunRow,
): Promise<string> {
  const runId = await addRun(transaction, { ...run, startSnapshot: source.startSnapshot });
  // The files of tools are not read and cut up again: their events are copied as they are stored.
  const withFiles = new Map(inherited.filter(hasSameFiles).map((entry) => [entry.key, entry]));
  const others = inherited.filter((entry) => !hasSameFiles(entry));
  await insertEntries(transaction, { runId, sessionId: run.sessionId }, others);
  for (const keys of inBatches([...withFiles.keys()])) {
    const isWanted = and(eq(entries.runId, source.id), inArray(entries.key, keys));
    const rows = await transaction.select().from(entries).where(isWanted).all();
    const copies = rows.map((row) => ({ ...row, runId, seq: withFiles.get(row.key)?.seq ?? row.seq }));
    await copyEntries(transaction, { from: source.sessionId, to: run.sessionId }, copies);
  }
  return runId;
}

/** Copies all that came before `source` in its session, with the texts that it refers to and no others. */
async function copyHistory(transaction: Transaction, source: RunRow, sessionId: string): Promise<void> {
  const between = { from: source.sessionId, to: sessionId, copied: new Set<string>() };
  const states = await transaction
    .select()
    .from(snapshots)
    .where(and(eq(snapshots.sessionId, source.sessionId), lte(snapshots.number, source.startSnapshot ?? 0)))
    .all();
  for (const batch of inBatches(states)) {
    await copyTexts(
      transaction,
      between,
      batch.map(({ delta }) => delta),
    );
    await transaction
      .insert(snapshots)
      .values(batch.map((row) => ({ ...row, sessionId })))
      .run();
  }

  const marks = and(eq(replacements.sessionId, source.sessionId), lte(replacements.at, source.createdAt));
  for (const mark of await transaction.select().from(replacements).where(marks).all()) {
    await transaction
      .insert(replacements)
      .values({ ...mark, sessionId })
      .run();
  }

  const earlier = and(eq(runs.sessionId, source.sessionId), lt(runs.number, source.number));
  for (const run of await transaction.select().from(runs).where(earlier).all()) {
    const runId = newId();
    const rows = await transaction
      .select()
      .from(entries)
      .where(eq(entries.runId, run.id))
      .orderBy(asc(entries.seq))
      .all();
    const last = rows.length;
    const origin: RunOrigin = {
      kind: "copy",
      runId: run.id,
      sessionId: run.sessionId,
      eventId: last,
      inheritedUntil: last,
    };
    await transaction
      .insert(runs)
      .values({
        ...run,
        // The original paid for its calls.
        ...usageColumnsOf([]),
        id: runId,
        sessionId,
        origin: JSON.stringify(origin),
      })
      .run();
    await copyTexts(transaction, between, [run.input]);
    await copyEntries(
      transaction,
      between,
      rows.map((row) => ({ ...row, runId })),
    );
  }
}

/** Opens the fork's session. It shares no row with the original, so either can be deleted. */
export async function insertFork(
  database: Database,
  fork: DerivedRun,
  { addFiles, ...session }: { teamId: string; title: string; inputs: string; addFiles?: Work<void> | undefined },
): Promise<string> {
  return database.write(fork.origin.sessionId, async (transaction) => {
    const source = await sourceOf(transaction, fork);
    const now = Date.now();
    await transaction
      .insert(sessions)
      .values({ ...session, id: fork.sessionId, createdAt: now, updatedAt: now })
      .run();
    await copyHistory(transaction, source, fork.sessionId);
    await copyVersions(transaction, fork.origin, fork.sessionId);
    await addFiles?.(transaction);
    return addDerivedRun(transaction, fork, source);
  });
}

/** Undefined, and nothing written, once the session has moved on: it has a later run, or its state was replaced. */
export async function insertRetry(database: Database, retry: DerivedRun): Promise<string | undefined> {
  return database.write(retry.sessionId, async (transaction) => {
    const source = await sourceOf(transaction, retry);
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
    if (isReplaced || later || source.isRetried) return undefined;
    await transaction.update(runs).set({ isRetried: true }).where(eq(runs.id, source.id)).run();
    return addDerivedRun(transaction, retry, source);
  });
}
