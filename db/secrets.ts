import { eq } from "drizzle-orm";
import type { Database, Transaction } from "./database";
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

async function upsert(transaction: Transaction, { name, sealed }: SealedSecret): Promise<void> {
  const row = { sealed, updatedAt: Date.now() };
  await transaction
    .insert(secrets)
    .values({ name, ...row })
    .onConflictDoUpdate({ target: conflictOn(secrets.name), set: row })
    .run();
}

export async function putSecret(database: Database, secret: SealedSecret): Promise<void> {
  await database.query((transaction) => upsert(transaction, secret));
}

export async function deleteSecret(database: Database, name: string): Promise<void> {
  await database.query((builder) => builder.delete(secrets).where(eq(secrets.name, name)).run());
}

async function sealedIn(transaction: Transaction, name: string): Promise<string | undefined> {
  return (await transaction.select({ sealed: secrets.sealed }).from(secrets).where(eq(secrets.name, name)).get())
    ?.sealed;
}

export async function findSecret(database: Database, name: string): Promise<string | undefined> {
  return database.query((transaction) => sealedIn(transaction, name));
}

/** Those who update one name take turns. Undefined stands for no secret. Gives what is now stored. */
export async function updateSecret(
  database: Database,
  name: string,
  change: (sealed: string | undefined) => string | undefined,
): Promise<string | undefined> {
  return database.write(`secret ${name}`, async (transaction) => {
    const before = await sealedIn(transaction, name);
    const sealed = change(before);
    if (sealed === undefined) await transaction.delete(secrets).where(eq(secrets.name, name)).run();
    else if (sealed !== before) await upsert(transaction, { name, sealed });
    return sealed;
  });
}
