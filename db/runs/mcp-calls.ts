import { eq } from "drizzle-orm";
import type { Database } from "../database";
import { mcpCalls } from "../schema/mcp";
import { conflictOn } from "../statements";

export async function putMcpCall(database: Database, key: string, runId: string): Promise<void> {
  await database.query((builder) =>
    builder
      .insert(mcpCalls)
      .values({ key, runId })
      .onConflictDoUpdate({ target: conflictOn(mcpCalls.key), set: { runId } })
      .run(),
  );
}

export async function findRunOfMcpCall(database: Database, key: string): Promise<string | undefined> {
  return (await database.query((builder) => builder.select().from(mcpCalls).where(eq(mcpCalls.key, key)).get()))?.runId;
}
