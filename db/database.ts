// What the queries in this folder ask of a database. `sqlite/` and `postgres/` each provide it.
import { randomBytes } from "node:crypto";
import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import type { PassageIndex, SearchIndex } from "./indexes";

/** Drizzle's query builder on one connection. Only text and vector search differ between the databases. */
export type Transaction = SqliteRemoteDatabase & { searchIndex: SearchIndex; passageIndex: PassageIndex };

/** It may be run again after a rollback, so it awaits nothing but its own statements. */
export type Work<Result> = (transaction: Transaction) => Promise<Result>;

/** A fault that can clear, such as a full disk, is thrown as a `StorageError`. */
export interface Database {
  /** For work of a single statement. */
  query<Result>(work: Work<Result>): Promise<Result>;
  /** Every statement sees the same moment. */
  read<Result>(work: Work<Result>): Promise<Result>;
  /**
   * Writers that name the same subject take turns, so what one reads of it cannot change before it writes.
   * The subject of a run, its journal and its questions is the id of their session.
   */
  write<Result>(subject: string, work: Work<Result>): Promise<Result>;
  /** Gives back the room on disk that a burst of writes has taken. It never fails. */
  compact(): Promise<void>;
  /** Waits a moment for what has just been deleted to leave the files too, as it soon does anyway. It never fails. */
  purged(): Promise<void>;
  close(): Promise<void>;
}

export function newId(): string {
  return randomBytes(8).toString("hex");
}
