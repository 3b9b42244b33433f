import type { Database } from "./database";

export type DatabaseAddress = { file: string; url?: undefined } | { url: string; file?: undefined };

/** Opens and migrates a SQLite file or a PostgreSQL database. Only that one's driver is loaded. */
export async function openDatabase(address: DatabaseAddress): Promise<Database> {
  return address.url === undefined
    ? (await import("./sqlite/database")).openSqlite(address.file)
    : (await import("./postgres/database")).openPostgres(address.url);
}
