import { randomBytes } from "node:crypto";
import Sqlite from "better-sqlite3";
import { type BetterSQLite3Database, drizzle } from "drizzle-orm/better-sqlite3";
import type { BaseSQLiteDatabase } from "drizzle-orm/sqlite-core";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/config/errors";
import { migrate } from "./migrate";

export type Database = BetterSQLite3Database & { $client: Sqlite.Database };
export type Transaction = BaseSQLiteDatabase<"sync", Sqlite.RunResult>;

export async function openDatabase(file: string, migrationsFolder: string): Promise<Database> {
  let client: Sqlite.Database | undefined;
  try {
    client = new Sqlite(file);
    migrate(client, migrationsFolder);
    client.pragma("journal_mode = WAL");
    client.pragma("synchronous = NORMAL");
    client.pragma("foreign_keys = ON");
    return drizzle({ client });
  } catch (error) {
    client?.close();
    if (isTeamwrightError(error)) throw error;
    const message = `Cannot open the database ${file} (${messageOf(error)}); check that file, or choose another folder with --appdir.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}

export async function closeDatabase(database: Database): Promise<void> {
  database.$client.close();
}

/** Takes the write lock at once, so that what the transaction reads cannot change before it writes. */
export function write<Result>(database: Database, work: (transaction: Transaction) => Result): Result {
  return database.transaction(work as (transaction: Transaction) => never, { behavior: "immediate" });
}

export function read<Result>(database: Database, work: (transaction: Transaction) => Result): Result {
  return database.transaction(work as (transaction: Transaction) => never);
}

export function newId(): string {
  return randomBytes(8).toString("hex");
}
