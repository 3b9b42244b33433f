import { eq } from "drizzle-orm";
import type { Database } from "../database";
import { uploads } from "../schema/files";

export async function insertUpload(database: Database, id: string, bytes: Buffer): Promise<void> {
  await database.query((builder) => builder.insert(uploads).values({ id, bytes }).onConflictDoNothing().run());
}

export async function findUpload(database: Database, id: string): Promise<Buffer | undefined> {
  return (await database.query((builder) => builder.select().from(uploads).where(eq(uploads.id, id)).get()))?.bytes;
}
