import { and, eq } from "drizzle-orm";
import type { Database } from "../database";
import { openedResources } from "../schema/files";
import { assertLease, type Lease } from "./leases";

const isResource = ({ sessionId }: Lease, hash: string) =>
  and(eq(openedResources.sessionId, sessionId), eq(openedResources.hash, hash));

/** True if the session has had that resource before. */
export async function recordOpenedResource(
  database: Database,
  lease: Lease,
  { hash, holder }: { hash: string; holder: string },
): Promise<boolean> {
  const { sessionId } = lease;
  return database.write(sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    const earlier = await transaction.delete(openedResources).where(isResource(lease, hash)).returning().get();
    await transaction.insert(openedResources).values({ sessionId, hash, holder }).run();
    return earlier !== undefined;
  });
}

export async function forgetOpenedResource(database: Database, lease: Lease, hash: string): Promise<void> {
  await database.write(lease.sessionId, async (transaction) => {
    await assertLease(transaction, lease);
    await transaction.delete(openedResources).where(isResource(lease, hash)).run();
  });
}

export async function listResourcesOpenedBy(database: Database, sessionId: string, holder: string): Promise<string[]> {
  const isHeld = and(eq(openedResources.sessionId, sessionId), eq(openedResources.holder, holder));
  const rows = await database.query((builder) => builder.select().from(openedResources).where(isHeld).all());
  return rows.map(({ hash }) => hash);
}

/** Makes every worker close the session's resources before it uses them again. */
export async function invalidateResources(database: Database, sessionId: string): Promise<void> {
  await database.write(sessionId, (transaction) =>
    transaction.update(openedResources).set({ holder: null }).where(eq(openedResources.sessionId, sessionId)).run(),
  );
}
