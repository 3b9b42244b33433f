import { and, eq } from "drizzle-orm";
import type { Database } from "../database";
import { resourceMarks } from "../schema/files";
import { assertLease, type Lease } from "./leases";

const isMark = ({ sessionId }: Lease, mark: string) =>
  and(eq(resourceMarks.sessionId, sessionId), eq(resourceMarks.mark, mark));

/** True if the session has had that resource before. */
export async function holdMark(
  database: Database,
  lease: Lease,
  { mark, holder }: { mark: string; holder: string },
): Promise<boolean> {
  const { sessionId } = lease;
  return database.write(sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    const earlier = await transaction.delete(resourceMarks).where(isMark(lease, mark)).returning().get();
    await transaction.insert(resourceMarks).values({ sessionId, mark, holder }).run();
    return earlier !== undefined;
  });
}

export async function deleteMark(database: Database, lease: Lease, mark: string): Promise<void> {
  await database.write(lease.sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    await transaction.delete(resourceMarks).where(isMark(lease, mark)).run();
  });
}

export async function listHeldMarks(database: Database, sessionId: string, holder: string): Promise<string[]> {
  const isHeld = and(eq(resourceMarks.sessionId, sessionId), eq(resourceMarks.holder, holder));
  const rows = await database.query((builder) => builder.select().from(resourceMarks).where(isHeld).all());
  return rows.map(({ mark }) => mark);
}

/** Makes the session's resources stale, wherever they are. */
export async function releaseMarks(database: Database, sessionId: string): Promise<void> {
  await database.write(sessionId, (transaction) =>
    transaction.update(resourceMarks).set({ holder: null }).where(eq(resourceMarks.sessionId, sessionId)).run(),
  );
}
