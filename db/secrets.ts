import { eq } from "drizzle-orm";
import type { Database } from "./database";
import { secrets } from "./schema/settings";
import { conflictOn, prepared } from "./statements";

export interface SealedSecret {
  name: string;
  sealed: string;
}

const allSecrets = prepared((builder) =>
  builder.select({ name: secrets.name, sealed: secrets.sealed }).from(secrets).prepare(),
);

export async function listSecrets(database: Database): Promise<SealedSecret[]> {
  return database.query((builder) => allSecrets(builder).all());
}

export async function putSecret(database: Database, { name, sealed }: SealedSecret): Promise<void> {
  const row = { sealed, updatedAt: Date.now() };
  await database.query((builder) =>
    builder
      .insert(secrets)
      .values({ name, ...row })
      .onConflictDoUpdate({ target: conflictOn(secrets.name), set: row })
      .run(),
  );
}

export async function deleteSecret(database: Database, name: string): Promise<void> {
  await database.query((builder) => builder.delete(secrets).where(eq(secrets.name, name)).run());
}
