import { type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";

/** A place in a list that is sorted newest first. */
export interface Cursor {
  time: number;
  id: string;
}

export interface PageRequest {
  limit: number;
  after?: Cursor | undefined;
}

export interface Page<Item> {
  items: Item[];
  /** Pass it as `cursor` for the next page; null on the last. */
  next: string | null;
}

export function before(cursor: Cursor | undefined, time: SQLiteColumn, id: SQLiteColumn): SQL | undefined {
  return cursor && sql`(${time}, ${id}) < (${cursor.time}, ${cursor.id})`;
}

/** `rows` were fetched with a limit one higher than the page's. */
export function toPage<Item>(rows: Item[], { limit }: PageRequest, cursorOf: (item: Item) => Cursor): Page<Item> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  const cursor = last && cursorOf(last);
  return { items, next: cursor ? `${cursor.time}.${cursor.id}` : null };
}
