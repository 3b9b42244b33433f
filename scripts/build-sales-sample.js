// Rebuilds the sample database of the sales-analyst template from its SQL text.
import { readFileSync, writeFileSync } from "node:fs";
import Database from "better-sqlite3";

const database = new Database(":memory:").exec(readFileSync("scripts/sales-sample.sql", "utf8"));
writeFileSync("lib/tools/sql/runtime/sales.sqlite", database.serialize());
