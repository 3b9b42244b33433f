import { desc, eq } from "drizzle-orm";
import { type Database, newId } from "../database";
import { apiKeys } from "../schema/api-keys";

export type ApiKey = Omit<typeof apiKeys.$inferSelect, "hash">;

const { id, name, ending, createdAt, usedAt } = apiKeys;
const shown = { id, name, ending, createdAt, usedAt };

export async function insertApiKey(
  database: Database,
  key: { name: string; hash: string; ending: string },
): Promise<void> {
  await database.query((builder) =>
    builder
      .insert(apiKeys)
      .values({ id: newId(), ...key, createdAt: Date.now() })
      .run(),
  );
}

export async function listApiKeys(database: Database): Promise<ApiKey[]> {
  return database.query((builder) => builder.select(shown).from(apiKeys).orderBy(desc(createdAt)).all());
}

export async function findApiKey(database: Database, hash: string): Promise<ApiKey | undefined> {
  return database.query((builder) => builder.select(shown).from(apiKeys).where(eq(apiKeys.hash, hash)).get());
}

export async function markApiKeyUsed(database: Database, keyId: string): Promise<void> {
  await database.query((builder) => builder.update(apiKeys).set({ usedAt: Date.now() }).where(eq(id, keyId)).run());
}

export async function deleteApiKey(database: Database, keyId: string): Promise<void> {
  await database.query((builder) => builder.delete(apiKeys).where(eq(id, keyId)).run());
}
