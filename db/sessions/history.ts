// A session read as a whole or in parts, in a few queries however many runs it has.

import { and, asc, between, desc, eq, isNotNull, lt, lte, or } from "drizzle-orm";
import type { NumberedEvent, StoredEvent } from "@/lib/protocol/run-events";
import { isImportedKey } from "../autogen-import/imports";
import type { Database, Transaction } from "../database";
import { type PageRequest, toPage } from "../paging";
import { unpackInSlices } from "../runs/large-values";
import { withoutFileData } from "../runs/packed-events";
import { type Run, type RunInput, unpackInput } from "../runs/runs";
import type { Replacement } from "../runs/snapshots";
import { replacementsOf } from "../runs/snapshots";
import { entries, runs } from "../schema/runs";
import { LARGEST_INTEGER } from "../statements";

export interface RecordedRun extends Pick<Run, "id" | "createdAt" | "teamRevision" | "origin" | "isRetried"> {
  /** It came from AutoGen Studio, and cannot be forked or retried. */
  isImported?: boolean;
  events: NumberedEvent[];
}

/** Both lists are oldest first. */
export interface History {
  runs: RecordedRun[];
  replacements: Replacement[];
  /** Only in a part: the cursor of the part before it, which may hold earlier events of its first run. */
  next?: string | null;
}

export interface HistoryRequest {
  /** The latest events, or those before the cursor. Without it, all of them. */
  page?: PageRequest | undefined;
  /** A tool's file comes with its place, and not its bytes. */
  omitsFileData?: boolean | undefined;
}

/** Newest first, with one row more than the page takes. A cursor is a run's number and an event's. */
async function eventRows(transaction: Transaction, sessionId: string, page: PageRequest | undefined) {
  const [number, seq] = [page?.after?.time ?? LARGEST_INTEGER, Number(page?.after?.id) || 0].map((bound) =>
    Math.min(Math.trunc(bound), LARGEST_INTEGER),
  ) as [number, number];
  const isBefore = and(lte(runs.number, number), or(lt(runs.number, number), lt(entries.seq, seq)));
  const rows = await transaction
    .select({ runId: entries.runId, number: runs.number, seq: entries.seq, event: entries.event })
    .from(runs)
    .innerJoin(entries, eq(entries.runId, runs.id))
    .where(and(eq(runs.sessionId, sessionId), isNotNull(entries.event), isBefore))
    .orderBy(desc(runs.number), desc(entries.seq))
    .limit(page ? page.limit + 1 : LARGEST_INTEGER)
    .all();
  const cursorOf = (row: (typeof rows)[number]) => ({ time: row.number, id: String(row.seq) });
  const { items, next } = toPage(rows, page ?? { limit: rows.length }, cursorOf);
  return { rows: items.reverse(), next, lastNumber: number };
}

export async function readHistory(
  database: Database,
  sessionId: string,
  { page, omitsFileData }: HistoryRequest = {},
): Promise<History> {
  const { rows, history } = await database.read(async (transaction) => {
    const { rows, next, lastNumber } = await eventRows(transaction, sessionId, page);
    const firstNumber = (next && rows[0]?.number) || 0;
    const { id, createdAt, teamRevision, origin, isRetried } = runs;
    const found: RecordedRun[] = (
      await transaction
        .select({ id, createdAt, teamRevision, origin, isRetried, firstKey: entries.key })
        .from(runs)
        .leftJoin(entries, and(eq(entries.runId, runs.id), eq(entries.seq, 1)))
        .where(and(eq(runs.sessionId, sessionId), between(runs.number, firstNumber, lastNumber)))
        .orderBy(asc(runs.number))
        .all()
    ).map(({ firstKey, ...run }) => ({
      ...run,
      origin: JSON.parse(run.origin ?? "null"),
      isImported: isImportedKey(firstKey ?? ""),
      events: [],
    }));
    const replacements = await replacementsOf(transaction, sessionId);
    return { rows, history: { runs: found, replacements, ...(page && { next }) } };
  });
  const packed = rows.map((row) => (omitsFileData ? withoutFileData(row.event ?? "", row) : (row.event ?? "")));
  const events = await unpackInSlices<StoredEvent>(database, sessionId, packed);
  const byId = new Map(history.runs.map((run) => [run.id, run.events]));
  for (const [index, { runId, seq }] of rows.entries()) {
    const event = events[index];
    if (event) byId.get(runId)?.push({ seq, event });
  }
  return history;
}

/** The team that the session's last run pinned. */
export async function findLastTeam(
  database: Database,
  sessionId: string,
): Promise<(Pick<RunInput, "team" | "renames" | "protection"> & { runId: string; revision: number }) | undefined> {
  return database.read(async (transaction) => {
    const row = await transaction
      .select()
      .from(runs)
      .where(eq(runs.sessionId, sessionId))
      .orderBy(desc(runs.number))
      .limit(1)
      .get();
    if (!row) return undefined;
    const { team, renames, protection } = await unpackInput(transaction, row);
    return { team, renames, protection, runId: row.id, revision: row.teamRevision };
  });
}
