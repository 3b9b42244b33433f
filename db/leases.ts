// A run is executed by whoever holds its lease, and only the holder writes to it.
import { and, asc, eq, inArray, isNull, lt, notExists, or } from "drizzle-orm";
import { alias } from "drizzle-orm/sqlite-core";
import { TeamwrightError } from "@/lib/config/errors";
import type { RunOrigin } from "@/lib/config/run-events";
import { type Database, newId, type Transaction, write } from "./database";
import { type RunInput, unpackInput } from "./runs";
import { runs } from "./schema/runs";
import { latestSnapshot } from "./snapshots";

export interface Lease {
  runId: string;
  sessionId: string;
  /** The worker's name, then a part that is new with each claim. */
  token: string;
}

export interface Claim {
  lease: Lease;
  input: RunInput;
  origin: RunOrigin | null;
  /** Undefined for a run that is stopped before its turn has come. */
  startSnapshot: number | undefined;
  stopRequested: boolean;
}

export class LeaseLostError extends TeamwrightError {
  constructor() {
    super("conflict", "Another worker has taken this run, or it was deleted.");
  }
}

export function holds({ runId, token }: Lease) {
  return and(eq(runs.id, runId), eq(runs.lease, token));
}

export function assertLease(transaction: Transaction, lease: Lease): { stopRequested: boolean } {
  const row = transaction.select({ stopRequested: runs.stopRequested }).from(runs).where(holds(lease)).get();
  if (!row) throw new LeaseLostError();
  return row;
}

const earlier = alias(runs, "earlier");

function hasItsTurn(transaction: Transaction) {
  const ahead = and(eq(earlier.sessionId, runs.sessionId), lt(earlier.number, runs.number), isNull(earlier.endedAt));
  return notExists(transaction.select({ id: earlier.id }).from(earlier).where(ahead));
}

function nextClaimable(transaction: Transaction) {
  const isFree = or(eq(runs.status, "queued"), and(eq(runs.status, "running"), lt(runs.leaseUntil, Date.now())));
  return transaction
    .select({ run: runs, hasTurn: hasItsTurn(transaction).mapWith(Boolean) })
    .from(runs)
    .where(and(isFree, or(hasItsTurn(transaction), eq(runs.stopRequested, true))))
    .orderBy(asc(runs.createdAt))
    .limit(1)
    .get();
}

/** Takes the oldest run that is queued, or whose lease has run out. */
export async function claimRun(database: Database, worker: string, until: number): Promise<Claim | undefined> {
  if (!nextClaimable(database)) return undefined; // An idle worker never takes the write lock.
  return write(database, (transaction) => {
    const next = nextClaimable(transaction);
    if (!next) return undefined;
    const { run, hasTurn } = next;
    const token = `${worker} ${newId()}`;
    const startSnapshot = hasTurn ? (run.startSnapshot ?? latestSnapshot(transaction, run.sessionId)) : undefined;
    transaction
      .update(runs)
      .set({ status: "running", lease: token, leaseUntil: until, startSnapshot })
      .where(eq(runs.id, run.id))
      .run();
    const lease = { runId: run.id, sessionId: run.sessionId, token };
    const origin = JSON.parse(run.origin ?? "null");
    return { lease, input: unpackInput(transaction, run), origin, startSnapshot, stopRequested: run.stopRequested };
  });
}

/** Extends the leases, and returns those that are still held with whether their run should stop. */
export async function renewLeases(
  database: Database,
  tokens: string[],
  until: number,
): Promise<{ token: string | null; stopRequested: boolean }[]> {
  return database
    .update(runs)
    .set({ leaseUntil: until })
    .where(and(eq(runs.status, "running"), inArray(runs.lease, tokens)))
    .returning({ token: runs.lease, stopRequested: runs.stopRequested })
    .all();
}

export async function listLeaseTokens(database: Database): Promise<string[]> {
  return database
    .select({ token: runs.lease })
    .from(runs)
    .where(eq(runs.status, "running"))
    .all()
    .flatMap(({ token }) => token ?? []);
}

/** Puts the runs back in the queue. */
export async function releaseLeases(database: Database, tokens: string[]): Promise<void> {
  database
    .update(runs)
    .set({ status: "queued", lease: null, leaseUntil: null })
    .where(and(eq(runs.status, "running"), inArray(runs.lease, tokens)))
    .run();
}
