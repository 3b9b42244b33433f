import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import type { SearchIndex } from "../indexes";

export const PostgresSearchIndex = class {} as unknown as new (builder: SqliteRemoteDatabase) => SearchIndex;
