// A run is executed by whoever holds its lease, and only the holder writes to it.
import { and, asc, eq, inArray, isNotNull, isNull, lt, notExists, or, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/sqlite-core";
import { TeamwrightError } from "@/lib/base/errors";
import type { RunOrigin } from "@/lib/protocol/run-events";
import { type Database, newId, type Transaction } from "../database";
import { runs } from "../schema/runs";
import { prepared } from "../statements";
import { type RunInput, type RunKey, unpackInput } from "./runs";
import { latestSnapshot } from "./snapshots";

export interface Lease extends RunKey {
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
  /** How many processes in a row have died or frozen while they held the run at its present step. */
  crashes: number;
}

export class LeaseLostError extends TeamwrightError {
  constructor() {
    super("conflict", "Another worker has taken this run, or it was deleted.");
  }
}

export function holds({ runId, token }: Lease) {
  return and(eq(runs.id, runId), eq(runs.lease, token));
}

const isRun = eq(runs.id, sql.placeholder("runId"));

const held = prepared((builder) =>
  builder
    .select({ stopRequested: runs.stopRequested })
    .from(runs)
    .where(and(isRun, eq(runs.lease, sql.placeholder("token"))))
    .prepare(),
);

export async function assertLease(
  transaction: Transaction,
  { runId, token }: Lease,
): Promise<{ stopRequested: boolean }> {
  const row = await held(transaction).get({ runId, token });
  if (!row) throw new LeaseLostError();
  return row;
}

const earlier = alias(runs, "earlier");

function hasItsTurn(transaction: Transaction): SQL {
  const ahead = and(eq(earlier.sessionId, runs.sessionId), lt(earlier.number, runs.number), isNull(earlier.endedAt));
  return notExists(transaction.select({ id: earlier.id }).from(earlier).where(ahead));
}

function isReady(transaction: Transaction): SQL | undefined {
  const hasLapsed = and(eq(runs.status, "running"), lt(runs.leaseUntil, sql.placeholder("now")));
  return and(or(eq(runs.status, "queued"), hasLapsed), or(hasItsTurn(transaction), eq(runs.stopRequested, true)));
}

export interface ReadyRun extends RunKey {
  /** The run has started before, and has come back to the queue. */
  hasBegun: boolean;
  isTry: boolean;
  stopRequested: boolean;
}

const isTry = sql<boolean>`(${runs.source} = 'eval')`;

function selectReady(condition?: SQL) {
  return prepared((builder) =>
    builder
      .select({
        runId: runs.id,
        sessionId: runs.sessionId,
        hasBegun: isNotNull(runs.startSnapshot).mapWith(Boolean),
        isTry: sql`${isTry}`.mapWith(Boolean),
        stopRequested: runs.stopRequested,
      })
      .from(runs)
      .where(and(isReady(builder), condition))
      .orderBy(asc(isTry), asc(runs.createdAt))
      .limit(sql.placeholder("limit"))
      .prepare(),
  );
}

const READY = {
  all: selectReady(),
  stopping: selectReady(eq(runs.stopRequested, true)),
  ofSession: selectReady(eq(runs.sessionId, sql.placeholder("sessionId"))),
};

export type ReadyFilter = { limit: number } & (
  | { among: "all" | "stopping" }
  | { among: "ofSession"; sessionId: string }
);

/** The runs that are queued or whose lease has lapsed, and whose turn it is. Oldest first, and tries last. */
export async function listReadyRuns(database: Database, filter: ReadyFilter): Promise<ReadyRun[]> {
  return database.query((builder) => READY[filter.among](builder).all({ ...filter, now: Date.now() }));
}

const claimable = prepared((builder) =>
  builder
    .select({ run: runs, hasTurn: hasItsTurn(builder).mapWith(Boolean) })
    .from(runs)
    .where(and(isRun, isReady(builder)))
    .prepare(),
);

const take = prepared((builder) =>
  builder
    .update(runs)
    .set({
      status: "running",
      lease: sql`${sql.placeholder("token")}`,
      leaseUntil: sql`${sql.placeholder("until")}`,
      crashes: sql`${sql.placeholder("crashes")}`,
      startSnapshot: sql`${sql.placeholder("startSnapshot")}`,
      startedAt: sql`coalesce(${runs.startedAt}, ${sql.placeholder("startedAt")})`,
    })
    .where(isRun)
    .prepare(),
);

export interface ClaimOptions {
  worker: string;
  until: number;
  /** Takes the run even from a holder whose lease has not lapsed. */
  force: boolean;
  /** Whether the worker takes a run with this many crashes now. One that it does not take stays in the queue. */
  accepts?: ((crashes: number) => boolean) | undefined;
}

const QUEUED = { status: "queued", lease: null, leaseUntil: null } as const;

/** Undefined if the run is not ready, or no longer. */
export async function claimRun(
  database: Database,
  { runId, sessionId }: RunKey,
  { worker, until, force, accepts }: ClaimOptions,
): Promise<Claim | undefined> {
  return database.write(sessionId, async (transaction) => {
    const found = await claimable(transaction).get({ runId, now: force ? Number.MAX_SAFE_INTEGER : Date.now() });
    if (!found) return undefined;
    const { run, hasTurn } = found;
    const isAbandoned = run.status === "running";
    const crashes = run.crashes + Number(isAbandoned);
    if (!run.stopRequested && accepts?.(crashes) === false) {
      if (isAbandoned)
        await transaction
          .update(runs)
          .set({ ...QUEUED, crashes })
          .where(eq(runs.id, runId))
          .run();
      return undefined;
    }
    const token = `${worker} ${newId()}`;
    const startSnapshot = hasTurn ? (run.startSnapshot ?? (await latestSnapshot(transaction, sessionId))) : undefined;
    const startedAt = hasTurn ? Date.now() : null;
    await take(transaction).run({
      runId,
      token,
      until,
      startedAt,
      crashes,
      startSnapshot: startSnapshot ?? run.startSnapshot,
    });
    return {
      lease: { runId, sessionId, token },
      input: await unpackInput(transaction, run),
      origin: JSON.parse(run.origin ?? "null"),
      startSnapshot,
      stopRequested: run.stopRequested,
      crashes,
    };
  });
}

/** Extends the leases, and returns those that are still held with whether their run should stop. */
export async function renewLeases(
  database: Database,
  tokens: string[],
  until: number,
): Promise<{ token: string | null; stopRequested: boolean }[]> {
  return database.query((builder) =>
    builder
      .update(runs)
      .set({ leaseUntil: until })
      .where(and(eq(runs.status, "running"), inArray(runs.lease, tokens)))
      .returning({ token: runs.lease, stopRequested: runs.stopRequested })
      .all(),
  );
}

/** It changes with each renewal. Undefined for a run that nobody holds. */
export async function findLeaseExpiry(database: Database, runId: string): Promise<number | undefined> {
  const row = await database.query((builder) =>
    builder.select({ until: runs.leaseUntil }).from(runs).where(eq(runs.id, runId)).get(),
  );
  return row?.until ?? undefined;
}

export async function listLeaseTokens(database: Database): Promise<string[]> {
  const rows = await database.query((builder) =>
    builder.select({ token: runs.lease }).from(runs).where(eq(runs.status, "running")).all(),
  );
  return rows.flatMap(({ token }) => token ?? []);
}

export async function clearCrashes(database: Database, lease: Lease): Promise<void> {
  await database.query((builder) => builder.update(runs).set({ crashes: 0 }).where(holds(lease)).run());
}

/** Puts the runs back in the queue. */
export async function releaseLeases(
  database: Database,
  tokens: string[],
  { hasCrashed } = { hasCrashed: false },
): Promise<void> {
  if (!tokens.length) return;
  await database.query((builder) =>
    builder
      .update(runs)
      .set({ ...QUEUED, ...(hasCrashed && { crashes: sql`${runs.crashes} + 1` }) })
      .where(and(eq(runs.status, "running"), inArray(runs.lease, tokens)))
      .run(),
  );
}
