import { eq, inArray } from "drizzle-orm";
import type { Database } from "../database";
import { generatedSecrets, secrets } from "../schema/settings";
import { inBatches } from "../statements";
import { type EncryptedSecret, NAMED_SECRETS, upsertSecret } from "./secrets";

const { name, isKept } = generatedSecrets;

export interface StoredNames {
  stored: EncryptedSecret[];
  /** Those of deleted secrets too. */
  generated: Set<string>;
}

export interface Naming {
  /** The secret that holds each key. */
  nameOf: Map<string, string>;
  added: EncryptedSecret[];
}

/** Callers take turns, so one key gets one name and one name holds one key. `keeps` spares them from `sweepSecrets`. */
export async function storeGeneratedSecrets(
  database: Database,
  choose: (names: StoredNames) => Naming,
  keeps: boolean,
): Promise<Naming> {
  return database.write(NAMED_SECRETS, async (transaction) => {
    const stored = await transaction.select({ name: secrets.name, encrypted: secrets.encrypted }).from(secrets).all();
    const generated = await transaction.select({ name }).from(generatedSecrets).all();
    const naming = choose({ stored, generated: new Set(generated.map((row) => row.name)) });
    for (const secret of naming.added) {
      await upsertSecret(transaction, secret);
      await transaction.insert(generatedSecrets).values({ name: secret.name, isKept: keeps }).run();
    }
    const inUse = { unusedSince: null, ...(keeps && { isKept: true }) };
    for (const batch of inBatches([...naming.nameOf.values()]))
      await transaction.update(generatedSecrets).set(inUse).where(inArray(name, batch)).run();
    return naming;
  });
}

/**
 * Notes since when each generated secret has been unused, and deletes those that have been so for `graceMs`.
 * `checked` says for each name whether it is in use.
 */
export async function sweepSecrets(
  database: Database,
  checked: Map<string, boolean>,
  graceMs: number,
): Promise<{ deleted: string[]; waiting: string[] }> {
  return database.write(NAMED_SECRETS, async (transaction) => {
    const result = { deleted: [] as string[], waiting: [] as string[] };
    for (const row of await transaction.select().from(generatedSecrets).where(eq(isKept, false)).all()) {
      const isUsed = checked.get(row.name);
      if (isUsed === undefined) continue;
      const since = isUsed ? null : (row.unusedSince ?? Date.now());
      if (since !== row.unusedSince)
        await transaction.update(generatedSecrets).set({ unusedSince: since }).where(eq(name, row.name)).run();
      if (since === null) continue;
      // A key that has just been stored may belong to a document that is still on its way in.
      const isDue = row.unusedSince !== null && Date.now() - since >= graceMs;
      if (isDue) await transaction.delete(secrets).where(eq(secrets.name, row.name)).run();
      result[isDue ? "deleted" : "waiting"].push(row.name);
    }
    return result;
  });
}
