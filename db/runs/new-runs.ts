// Admits a run, and puts it at the end of its session's queue.
import { and, count, eq, max, ne, sql } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import type { RunOrigin } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction } from "../database";
import { assertSession } from "../deletion/visibility";
import { runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { given, inserter, prepared } from "../statements";
import { addIdempotencyKey, type IdempotencyKey } from "./idempotency-keys";
import { type RunInput, type RunSource, storedInput } from "./runs";
import { pack } from "./texts";

/** What every new run has, however it was asked for. */
export interface Admission {
  source: RunSource;
  caller: string;
  /** For a try: what its new session belongs to. */
  evaluationId?: string | undefined;
  idempotencyKey?: IdempotencyKey | undefined;
  /** The run is refused if this many are queued already. */
  maxQueuedRuns: number;
}

export interface NewRun extends Admission {
  sessionId: string;
  input: RunInput;
  teamRevision: number;
}

const queuedCount = prepared((builder) =>
  builder
    .select({ total: count() })
    .from(runs)
    .where(and(eq(runs.status, "queued"), ne(runs.source, "eval")))
    .prepare(),
);

async function assertRoom(transaction: Transaction, most: number): Promise<void> {
  const { total = 0 } = (await queuedCount(transaction).get()) ?? {};
  if (total < most) return;
  const message = `The queue is full, with ${total} waiting to run; try again in a moment. If it stays full, raise --max-queued-runs or, on PostgreSQL, start a worker.`;
  throw new TeamwrightError("queue_full", message);
}

export function assertQueueHasRoom(database: Database, most: number): Promise<void> {
  return database.query((builder) => assertRoom(builder, most));
}

const lastNumber = prepared((builder) =>
  builder
    .select({ number: max(runs.number) })
    .from(runs)
    .where(eq(runs.sessionId, sql.placeholder("sessionId")))
    .prepare(),
);

async function lastRunNumber(transaction: Transaction, sessionId: string): Promise<number> {
  return (await lastNumber(transaction).get({ sessionId }))?.number ?? 0;
}

/** Sets the session's time of last use, and gives it `title` if it has none yet. */
export const touchSession = prepared((builder) =>
  builder
    .update(sessions)
    .set({ updatedAt: given("now"), title: sql`coalesce(${sessions.title}, ${given("title")})` })
    .where(eq(sessions.id, sql.placeholder("sessionId")))
    .prepare(),
);

const insertRuns = inserter(runs, [
  "id",
  "sessionId",
  "number",
  "status",
  "input",
  "teamRevision",
  "startSnapshot",
  "origin",
  "source",
  "caller",
  "createdAt",
]);

interface AddedRun extends NewRun {
  origin?: RunOrigin;
  startSnapshot?: number | null;
  /** For a session that has none yet. */
  title?: string | null;
}

/** A run whose row was stored ahead, so that its entries could be. Its input is packed. */
export interface Reserved {
  id: string;
  input: string;
}

/** Puts a run at the end of its session's queue. */
export async function addRun(transaction: Transaction, run: AddedRun, reserved?: Reserved): Promise<string> {
  const { sessionId, input, teamRevision, source, caller, origin, startSnapshot = null, title = null } = run;
  await assertSession(transaction, sessionId);
  if (source !== "eval") await assertRoom(transaction, run.maxQueuedRuns);
  const [id, now] = [reserved?.id ?? newId(), Date.now()];
  const [packed = ""] = reserved ? [reserved.input] : await pack(transaction, sessionId, [storedInput(input)]);
  const number = (await lastRunNumber(transaction, sessionId)) + 1;
  const row = {
    sessionId,
    number,
    status: "queued",
    input: packed,
    teamRevision,
    startSnapshot,
    origin: origin ? JSON.stringify(origin) : null,
    source,
    caller,
    createdAt: now,
  } as const;
  if (reserved) await transaction.update(runs).set(row).where(eq(runs.id, id)).run();
  else await insertRuns(transaction, [{ ...row, id }]);
  if (run.idempotencyKey) await addIdempotencyKey(transaction, run.idempotencyKey, id);
  await touchSession(transaction).run({ sessionId, now, title });
  return id;
}

export async function insertRun(database: Database, run: NewRun & Pick<AddedRun, "title">): Promise<string> {
  return database.write(run.sessionId, (transaction) => addRun(transaction, run));
}
