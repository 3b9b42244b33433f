// A worker names one of its connections, so the count of those that are alive needs no upkeep.
import { sql } from "drizzle-orm";
import type { Database } from "../database";

/** An `application_name`. */
export const WORKER_NAME = "teamwright worker";

export async function countWorkers(database: Database): Promise<number> {
  const rows = await database.query((builder) =>
    builder.values(
      sql`select pid from pg_stat_activity where datname = current_database() and application_name = ${WORKER_NAME}`,
    ),
  );
  return rows.length;
}
