// A session's row is hidden while the session is being copied or deleted. Everything else then treats it as gone.
import { and, eq, isNull, sql } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import type { Transaction } from "../database";
import { sessions } from "../schema/sessions";
import { prepared } from "../statements";

export const isVisible = isNull(sessions.hiddenUntil);

const visibleById = prepared((builder) =>
  builder
    .select({ id: sessions.id })
    .from(sessions)
    .where(and(eq(sessions.id, sql.placeholder("id")), isVisible))
    .prepare(),
);

export async function hasSession(transaction: Transaction, id: string): Promise<boolean> {
  return (await visibleById(transaction).get({ id })) !== undefined;
}

/** For a write that holds no lease. A foreign key does not refuse a row of a hidden session. */
export async function assertSession(transaction: Transaction, id: string): Promise<void> {
  if (await hasSession(transaction, id)) return;
  throw new TeamwrightError("not_found", "The session has just been deleted, so nothing was stored; use another.");
}
