import { eq } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import type { Database, Transaction } from "../database";
import { generatedSecrets, secrets } from "../schema/settings";
import { conflictOn, prepared } from "../statements";

export interface EncryptedSecret {
  name: string;
  encrypted: string;
}

/** The subject of every write that gives a secret a name, or deletes it for being unused. */
export const NAMED_SECRETS = "named secrets";

const allSecrets = prepared((builder) =>
  builder.select({ name: secrets.name, encrypted: secrets.encrypted }).from(secrets).prepare(),
);

export async function listSecrets(database: Database): Promise<EncryptedSecret[]> {
  return database.query((builder) => allSecrets(builder).all());
}

export async function upsertSecret(transaction: Transaction, { name, encrypted }: EncryptedSecret): Promise<void> {
  const row = { encrypted, updatedAt: Date.now() };
  await transaction
    .insert(secrets)
    .values({ name, ...row })
    .onConflictDoUpdate({ target: conflictOn(secrets.name), set: row })
    .run();
}

/** Stores a value that the user has given, which stays whether or not anything uses it. */
export async function putSecret(database: Database, secret: EncryptedSecret, replace: boolean): Promise<void> {
  await database.write(NAMED_SECRETS, async (transaction) => {
    if (!replace && (await encryptedIn(transaction, secret.name)))
      throw new TeamwrightError(
        "conflict",
        `${secret.name} has a value already, which cannot be brought back; replace it, or choose another name.`,
      );
    await upsertSecret(transaction, secret);
    await transaction
      .update(generatedSecrets)
      .set({ isKept: true })
      .where(eq(generatedSecrets.name, secret.name))
      .run();
  });
}

export async function deleteSecret(database: Database, name: string): Promise<void> {
  await database.query((builder) => builder.delete(secrets).where(eq(secrets.name, name)).run());
}

async function encryptedIn(transaction: Transaction, name: string): Promise<string | undefined> {
  return (await transaction.select({ encrypted: secrets.encrypted }).from(secrets).where(eq(secrets.name, name)).get())
    ?.encrypted;
}

export async function findSecret(database: Database, name: string): Promise<string | undefined> {
  return database.query((transaction) => encryptedIn(transaction, name));
}

/** Those who update one name take turns. Undefined stands for no secret. Gives what is now stored. */
export async function updateSecret(
  database: Database,
  name: string,
  change: (encrypted: string | undefined) => string | undefined,
): Promise<string | undefined> {
  return database.write(`secret ${name}`, async (transaction) => {
    const before = await encryptedIn(transaction, name);
    const encrypted = change(before);
    if (encrypted === undefined) await transaction.delete(secrets).where(eq(secrets.name, name)).run();
    else if (encrypted !== before) await upsertSecret(transaction, { name, encrypted });
    return encrypted;
  });
}
