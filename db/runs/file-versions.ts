// The history of a session's work folder. See the table `file_versions`.
import { and, desc, eq, isNotNull, isNull, max, sql } from "drizzle-orm";
import type { RunOrigin } from "@/lib/protocol/run-events";
import type { Database, Transaction } from "../database";
import { fileVersions } from "../schema/files";
import { entries, runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { conflictOn, inBatches } from "../statements";
import { ROW_BYTES, STEP_ROWS } from "../steps";
import { assertLease, type Lease } from "./leases";
import type { RunCopy } from "./run-copy";
import { pack, unpack } from "./texts";

type Row = typeof fileVersions.$inferSelect;
type Position = Pick<Row, "runNumber" | "seq">;
export type ForkPoint = Pick<RunOrigin, "sessionId" | "runId" | "eventId">;

export interface FileVersion extends Pick<Row, "path" | "kind" | "fingerprint"> {
  /** Absent if it is not kept. */
  bytes?: Buffer | undefined;
}

/** What a path was at some time. `content` is as it is stored, in the session `sessionId`. */
export type EarlierVersion = Pick<Row, "sessionId" | "path" | "kind" | "content">;

/** A folder is the present files of the session `ownerId`, with these versions in their place. */
export interface FolderRecipe {
  ownerId: string;
  /** Each folder comes before what it holds. */
  versions: EarlierVersion[];
}

const BEFORE_ALL: Position = { runNumber: 0, seq: 0 };
const AFTER_ALL: Position = { runNumber: Number.POSITIVE_INFINITY, seq: 0 };
const { sessionId: session, path, runNumber, seq } = fileVersions;

/** The last entry of the last run that has had its turn. */
async function presentPosition(transaction: Transaction, sessionId: string): Promise<Position> {
  const hasBegun = and(eq(runs.sessionId, sessionId), isNotNull(runs.startSnapshot));
  const { id, number } = runs;
  const run = await transaction.select({ id, number }).from(runs).where(hasBegun).orderBy(desc(number)).limit(1).get();
  if (!run) return BEFORE_ALL;
  const last = await transaction
    .select({ seq: max(entries.seq) })
    .from(entries)
    .where(eq(entries.runId, run.id))
    .get();
  return { runNumber: run.number, seq: last?.seq ?? 0 };
}

/** The events that a retry has taken over happened in the run that it retries. */
async function positionOf(transaction: Transaction, point: ForkPoint): Promise<Position> {
  const { number, origin } = runs;
  const run = await transaction.select({ number, origin }).from(runs).where(eq(runs.id, point.runId)).get();
  const source: RunOrigin | undefined = run?.origin ? JSON.parse(run.origin) : undefined;
  if (source?.kind === "retry" && point.eventId <= source.inheritedUntil)
    return positionOf(transaction, { ...point, runId: source.runId });
  return { runNumber: run?.number ?? 0, seq: point.eventId };
}

function isAfter(one: Position, other: Position): boolean {
  return (one.runNumber - other.runNumber || one.seq - other.seq) > 0;
}

/** Oldest first. */
function rowsOf(transaction: Transaction, sessionId: string): Promise<Row[]> {
  return transaction.select().from(fileVersions).where(eq(session, sessionId)).orderBy(runNumber, seq).all();
}

async function putRows(transaction: Transaction, rows: Row[]): Promise<void> {
  const target = [session, path, runNumber, seq].map(conflictOn);
  const set = { kind: sql`excluded.kind`, fingerprint: sql`excluded.fingerprint`, content: sql`excluded.content` };
  for (const batch of inBatches(rows))
    await transaction.insert(fileVersions).values(batch).onConflictDoUpdate({ target, set }).run();
}

/** The fingerprint of each path that is there, as it was last recorded. */
export async function listFingerprints(database: Database, sessionId: string): Promise<Map<string, string>> {
  const { kind, fingerprint } = fileVersions;
  const rows = await database.query((builder) =>
    builder
      .select({ path, kind, fingerprint })
      .from(fileVersions)
      .where(eq(session, sessionId))
      .orderBy(runNumber, seq)
      .all(),
  );
  const present = new Map<string, string>();
  for (const row of rows) {
    if (row.kind === "removed") present.delete(row.path);
    else if (row.fingerprint) present.set(row.path, row.fingerprint);
  }
  return present;
}

/** Its content is stored only when a call can change it. */
export function recordAttachment(database: Database, sessionId: string, name: string): Promise<void> {
  return database.write(sessionId, async (transaction) => {
    const last = await transaction
      .select({ kind: fileVersions.kind })
      .from(fileVersions)
      .where(and(eq(session, sessionId), eq(path, name)))
      .orderBy(desc(runNumber), desc(seq))
      .limit(1)
      .get();
    if (last && last.kind !== "removed") return;
    const now = await presentPosition(transaction, sessionId);
    const file = { path: name, kind: "file", fingerprint: null, content: null } as const;
    await putRows(transaction, [{ ...file, sessionId, ...now, seq: now.seq + 1 }]);
  });
}

/** With `areFirst`, they are of unknown age, as in a session of an earlier release. It may be repeated. */
export function recordVersions(
  database: Database,
  lease: Lease,
  { versions, areFirst }: { versions: FileVersion[]; areFirst: boolean },
): Promise<void> {
  const { sessionId } = lease;
  return database.write(sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    const now = areFirst ? BEFORE_ALL : await presentPosition(transaction, sessionId);
    const isUnread = and(eq(session, sessionId), eq(fileVersions.kind, "file"), isNull(fileVersions.fingerprint));
    const attached = await transaction.select({ path, runNumber, seq }).from(fileVersions).where(isUnread).all();
    const texts = versions.map(({ bytes }) => bytes?.toString("base64") ?? null);
    const packed = await pack(transaction, sessionId, texts);
    const rows = versions.map(({ bytes, ...version }, index) => ({
      ...version,
      ...(attached.find((file) => file.path === version.path) ?? now),
      sessionId,
      content: (bytes && packed[index]) ?? null,
    }));
    await putRows(transaction, rows);
  });
}

/** Where a trial fork branched off. It stores only its changes, since it is deleted with that session. */
async function branchPointOf(transaction: Transaction, sessionId: string): Promise<ForkPoint | undefined> {
  const derived = await transaction
    .select({ origin: runs.origin })
    .from(sessions)
    .innerJoin(runs, eq(runs.sessionId, sessions.id))
    .where(and(eq(sessions.id, sessionId), isNotNull(sessions.evaluationId), isNotNull(runs.origin)))
    .all();
  return derived.map(({ origin }): RunOrigin => JSON.parse(origin as string)).find(({ kind }) => kind === "fork");
}

interface History {
  ownerId: string;
  /** Oldest first. */
  rows: Row[];
  /** The paths that differ from the owner's present ones. */
  changed: string[];
}

async function historyUntil(transaction: Transaction, sessionId: string, position: Position): Promise<History> {
  const all = await rowsOf(transaction, sessionId);
  const rows = all.filter((row) => !isAfter(row, position));
  const point = await branchPointOf(transaction, sessionId);
  if (!point)
    return { ownerId: sessionId, rows, changed: all.filter((row) => isAfter(row, position)).map((row) => row.path) };
  const branched = await positionOf(transaction, point);
  const base = await historyUntil(transaction, point.sessionId, isAfter(position, branched) ? branched : position);
  return { ...base, rows: [...base.rows, ...rows], changed: [...base.changed, ...rows.map((row) => row.path)] };
}

async function historyAt(transaction: Transaction, point: ForkPoint): Promise<History> {
  return historyUntil(transaction, point.sessionId, await positionOf(transaction, point));
}

function recipeOf({ ownerId, rows, changed }: History): FolderRecipe {
  const last = new Map<string, EarlierVersion>(rows.map((row) => [row.path, row]));
  const absent = { sessionId: ownerId, kind: "removed", content: null } as const;
  return { ownerId, versions: [...new Set(changed)].sort().map((name) => last.get(name) ?? { ...absent, path: name }) };
}

/** The folder as it was at the event. */
export async function recipeAt(transaction: Transaction, point: ForkPoint): Promise<FolderRecipe> {
  return recipeOf(await historyAt(transaction, point));
}

/** The present folder of a trial fork. Undefined for a session that has files of its own. */
export function findTrialRecipe(database: Database, sessionId: string): Promise<FolderRecipe | undefined> {
  return database.read(async (transaction) => {
    if (!(await branchPointOf(transaction, sessionId))) return undefined;
    return recipeOf(await historyUntil(transaction, sessionId, AFTER_ALL));
  });
}

export async function readContent(transaction: Transaction, sessionId: string, content: string): Promise<Buffer> {
  const [text = ""] = await unpack<string>(transaction, sessionId, [content]);
  return Buffer.from(text, "base64");
}

/** Gives a fork the history up to its event, so that it can be forked in turn. */
export async function copyVersions(copy: RunCopy, point: ForkPoint, sessionId: string): Promise<void> {
  const history = await copy.read((builder) => historyAt(builder, point));
  // A trial fork's version takes the place of its original's at the same position.
  const distinct = new Map(history.rows.map((row) => [`${row.runNumber} ${row.seq} ${row.path}`, row]));
  for (const batch of inBatches([...distinct.values()], STEP_ROWS)) {
    const rows: Row[] = [];
    for (const { sessionId: holder, ...row } of batch) {
      const { content } = row;
      if (content && holder !== point.sessionId)
        row.content = await copy.pack((await copy.read((builder) => unpack(builder, holder, [content])))[0]);
      else await copy.addTextsOf([content]);
      rows.push({ ...row, sessionId });
    }
    await copy.add(rows.length * ROW_BYTES, (transaction) => putRows(transaction, rows));
  }
}
