import { eq } from "drizzle-orm";
import type { Database } from "./database";
import { secrets } from "./schema/settings";

export interface SealedSecret {
  name: string;
  sealed: string;
}

export async function listSecrets(database: Database): Promise<SealedSecret[]> {
  return database.select({ name: secrets.name, sealed: secrets.sealed }).from(secrets).all();
}

export async function putSecret(database: Database, { name, sealed }: SealedSecret): Promise<void> {
  const row = { sealed, updatedAt: Date.now() };
  database
    .insert(secrets)
    .values({ name, ...row })
    .onConflictDoUpdate({ target: secrets.name, set: row })
    .run();
}

export async function deleteSecret(database: Database, name: string): Promise<void> {
  database.delete(secrets).where(eq(secrets.name, name)).run();
}
