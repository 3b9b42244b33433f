// A web process gives its port in the name of a connection, so the list of those that are alive needs no upkeep.
import { sql } from "drizzle-orm";
import type { Database } from "../database";

const PREFIX = "teamwright web :";

export interface WebProcess {
  port: number;
  /** Its IP address as the server sees it. Null over a Unix socket. */
  address: string | null;
}

/** An `application_name`. */
export function webProcessName(port: number): string {
  return `${PREFIX}${port}`;
}

export async function listWebProcesses(database: Database): Promise<WebProcess[]> {
  const rows = await database.query((builder) =>
    builder.values<[string, string | null]>(sql`
      select application_name, host(client_addr) from pg_stat_activity
      where datname = current_database() and starts_with(application_name, ${PREFIX})`),
  );
  return rows.map(([name, address]) => ({ port: Number(name.slice(PREFIX.length)), address }));
}
