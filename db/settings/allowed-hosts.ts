import { eq } from "drizzle-orm";
import type { Database } from "../database";
import { allowedHosts } from "../schema/settings";

export async function listAllowedHosts(database: Database): Promise<string[]> {
  const rows = await database.query((builder) => builder.select().from(allowedHosts).orderBy(allowedHosts.host).all());
  return rows.map(({ host }) => host);
}

export async function addAllowedHost(database: Database, host: string): Promise<void> {
  await database.query((builder) => builder.insert(allowedHosts).values({ host }).onConflictDoNothing().run());
}

export async function removeAllowedHost(database: Database, host: string): Promise<void> {
  await database.query((builder) => builder.delete(allowedHosts).where(eq(allowedHosts.host, host)).run());
}
