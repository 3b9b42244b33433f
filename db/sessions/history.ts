// A session read as a whole, in a few queries however many runs it has.
import { and, asc, desc, eq, isNotNull } from "drizzle-orm";
import type { NumberedEvent, StoredEvent } from "@/lib/protocol/run-events";
import { isImportedKey } from "../autogen-import/imports";
import type { Database } from "../database";
import { type Run, type RunInput, unpackInput } from "../runs/runs";
import type { Replacement } from "../runs/snapshots";
import { unpack } from "../runs/texts";
import { entries, runs } from "../schema/runs";
import { replacements } from "../schema/sessions";

export interface RecordedRun extends Pick<Run, "id" | "createdAt" | "teamRevision" | "origin" | "isRetried"> {
  /** It came from AutoGen Studio, and cannot be forked or retried. */
  isImported?: boolean;
  events: NumberedEvent[];
}

/** Both lists are oldest first. */
export interface History {
  runs: RecordedRun[];
  replacements: Replacement[];
}

export async function readHistory(database: Database, sessionId: string): Promise<History> {
  return database.read(async (transaction) => {
    const rows = await transaction
      .select({ runId: entries.runId, seq: entries.seq, event: entries.event })
      .from(runs)
      .innerJoin(entries, eq(entries.runId, runs.id))
      .where(and(eq(runs.sessionId, sessionId), isNotNull(entries.event)))
      .orderBy(asc(runs.number), asc(entries.seq))
      .all();
    const packed = rows.map(({ event }) => event ?? "");
    const events = await unpack<StoredEvent>(transaction, sessionId, packed);
    const { id, createdAt, teamRevision, origin, isRetried } = runs;
    const found: RecordedRun[] = (
      await transaction
        .select({ id, createdAt, teamRevision, origin, isRetried, firstKey: entries.key })
        .from(runs)
        .leftJoin(entries, and(eq(entries.runId, runs.id), eq(entries.seq, 1)))
        .where(eq(runs.sessionId, sessionId))
        .orderBy(asc(runs.number))
        .all()
    ).map(({ firstKey, ...run }) => ({
      ...run,
      origin: JSON.parse(run.origin ?? "null"),
      isImported: isImportedKey(firstKey ?? ""),
      events: [],
    }));
    const byId = new Map(found.map((run) => [run.id, run.events]));
    for (const [index, { runId, seq }] of rows.entries())
      byId.get(runId)?.push({ seq, event: events[index] as StoredEvent });
    return {
      runs: found,
      replacements: await transaction
        .select({ cause: replacements.cause, at: replacements.at })
        .from(replacements)
        .where(eq(replacements.sessionId, sessionId))
        .orderBy(asc(replacements.at))
        .all(),
    };
  });
}

/** The team that the session's last run pinned. */
export async function findLastTeam(
  database: Database,
  sessionId: string,
): Promise<(Pick<RunInput, "team" | "renames"> & { revision: number }) | undefined> {
  return database.read(async (transaction) => {
    const row = await transaction
      .select()
      .from(runs)
      .where(eq(runs.sessionId, sessionId))
      .orderBy(desc(runs.number))
      .limit(1)
      .get();
    if (!row) return undefined;
    const { team, renames } = await unpackInput(transaction, row);
    return { team, renames, revision: row.teamRevision };
  });
}
