import { is } from "drizzle-orm";
import { getTableConfig, SQLiteTable } from "drizzle-orm/sqlite-core";
import * as apiKeys from "./schema/api-keys";
import * as files from "./schema/files";
import * as knowledge from "./schema/knowledge";
import * as library from "./schema/library";
import * as mcp from "./schema/mcp";
import * as origins from "./schema/origins";
import * as prices from "./schema/prices";
import * as runs from "./schema/runs";
import * as search from "./schema/search";
import * as sessions from "./schema/sessions";
import * as settings from "./schema/settings";
import * as teams from "./schema/teams";

const SCHEMA = [teams, sessions, runs, files, knowledge, library, settings, apiKeys, prices, origins, mcp, search];

function afterItsParents(table: SQLiteTable): SQLiteTable[] {
  const parents = getTableConfig(table).foreignKeys.map((key) => key.reference().foreignTable);
  return [...parents.filter((parent) => parent !== table).flatMap(afterItsParents), table];
}

/** Every table of `schema/`, each after those that it refers to. A test holds this against both databases. */
export const TABLES: SQLiteTable[] = [
  ...new Set(
    SCHEMA.flatMap((part): unknown[] => Object.values(part)).flatMap((value) =>
      is(value, SQLiteTable) ? afterItsParents(value) : [],
    ),
  ),
];
