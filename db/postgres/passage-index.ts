import type { SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";
import type { PassageIndex } from "../indexes";

export const PostgresPassageIndex = class {} as unknown as new (builder: SqliteRemoteDatabase) => PassageIndex;
