import { and, asc, eq, gt, isNull, lte, max, sql } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import type { Database, Transaction } from "../database";
import { assertSession } from "../deletion/visibility";
import { runs } from "../schema/runs";
import { replacements, sessions, snapshots } from "../schema/sessions";
import { given, inserter, prepared } from "../statements";
import { packAhead, unpackInSlices } from "./large-values";
import { compress, Packer } from "./texts";

const isOfSession = eq(snapshots.sessionId, sql.placeholder("sessionId"));

const latest = prepared((builder) =>
  builder
    .select({ number: max(snapshots.number) })
    .from(snapshots)
    .where(isOfSession)
    .prepare(),
);

export async function latestSnapshot(transaction: Transaction, sessionId: string): Promise<number> {
  return (await latest(transaction).get({ sessionId }))?.number ?? 0;
}

const insertSnapshots = inserter(snapshots, ["sessionId", "number", "delta"]);

export async function addSnapshot(
  transaction: Transaction,
  sessionId: string,
  delta: Json,
  packer = new Packer(),
): Promise<void> {
  const row = {
    sessionId,
    number: (await latestSnapshot(transaction, sessionId)) + 1,
    delta: compress(packer.pack(delta)),
  };
  await packer.store(transaction, sessionId);
  await insertSnapshots(transaction, [row]);
}

const deltas = prepared((builder) =>
  builder
    .select({ number: snapshots.number, delta: snapshots.delta })
    .from(snapshots)
    .where(and(isOfSession, gt(snapshots.number, given("after")), lte(snapshots.number, given("until"))))
    .orderBy(asc(snapshots.number))
    .prepare(),
);

/** The differences that lead from snapshot `after` to snapshot `until`, or to the latest one before it. */
export async function listSnapshotDeltas(
  database: Database,
  sessionId: string,
  range: { after: number; until: number },
): Promise<{ number: number; delta: Json }[]> {
  const rows = await database.query((builder) => deltas(builder).all({ sessionId, ...range }));
  const packed = rows.map(({ delta }) => delta);
  const values = await unpackInSlices<Json>(database, sessionId, packed);
  return rows.slice(0, values.length).map(({ number }, index) => ({ number, delta: values[index] as Json }));
}

export type Replacement = Omit<typeof replacements.$inferSelect, "sessionId">;

/** Oldest first. */
export function replacementsOf(transaction: Transaction, sessionId: string): Promise<Replacement[]> {
  return transaction
    .select({ cause: replacements.cause, at: replacements.at })
    .from(replacements)
    .where(eq(replacements.sessionId, sessionId))
    .orderBy(asc(replacements.at))
    .all();
}

export function listReplacements(database: Database, sessionId: string): Promise<Replacement[]> {
  return database.query((builder) => replacementsOf(builder, sessionId));
}

/** Adds a snapshot from outside a run. It is refused while the session has a run that has not ended. */
export async function insertSnapshot(
  database: Database,
  sessionId: string,
  { delta, cause }: { delta: Json; cause: Replacement["cause"] },
): Promise<void> {
  async function check(transaction: Transaction): Promise<void> {
    await assertSession(transaction, sessionId);
    const isBusy = await transaction
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.sessionId, sessionId), isNull(runs.endedAt)))
      .get();
    if (!isBusy) return;
    throw new TeamwrightError(
      "conflict",
      `The team cannot be ${cause === "reset" ? "reset" : "loaded"} while it is running; stop the run or wait for it.`,
    );
  }
  const ahead = await packAhead(database, { sessionId, delta, check });
  await database.write(sessionId, async (transaction) => {
    await check(transaction);
    const at = Date.now();
    await addSnapshot(transaction, sessionId, delta, new Packer(undefined, ahead));
    await transaction.insert(replacements).values({ sessionId, cause, at }).run();
    await transaction.update(sessions).set({ updatedAt: at }).where(eq(sessions.id, sessionId)).run();
  });
}
