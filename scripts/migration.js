// `npm run migration`: drizzle-kit writes SQLite's migration from db/schema, and PostgreSQL's is derived from the
// snapshot that it leaves. Arguments such as `--name notes` and `--custom` go to drizzle-kit.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { postgresMigration, UnsupportedChangeError } from "./postgres-migration.js";

const META = join("db", "migrations", "meta");
const POSTGRES = join("db", "postgres", "migrations");
const CUSTOM = "-- Write PostgreSQL's form of the custom migration here, or delete this file if it needs none.\n";

/** @param {string} file */
const readMeta = (file) => JSON.parse(readFileSync(join(META, file), "utf8"));

/** The latest SQLite migration, whose tag is like `0006_library`. */
function latestMigration() {
  const { tag } = readMeta("_journal.json").entries.at(-1);
  return { tag, snapshot: readMeta(`${tag.slice(0, 4)}_snapshot.json`) };
}

/** @param {string} tag */
function postgresFileFor(tag) {
  const last = Math.max(0, ...readdirSync(POSTGRES).map((file) => Number.parseInt(file, 10) || 0));
  return join(POSTGRES, `${String(last + 1).padStart(4, "0")}${tag.slice(4)}.sql`);
}

const args = process.argv.slice(2);
const before = latestMigration();
const drizzleKit = join("node_modules", "drizzle-kit", "bin.cjs");
const { status } = spawnSync(process.execPath, [drizzleKit, "generate", ...args], { stdio: "inherit" });
const after = latestMigration();
if (status !== 0 || after.tag === before.tag) process.exit(status ?? 1);

const file = postgresFileFor(after.tag);
try {
  const text = args.includes("--custom") ? CUSTOM : postgresMigration(before.snapshot, after.snapshot);
  if (text) writeFileSync(file, text, { flag: "wx" });
  console.log(text ? `PostgreSQL's migration is ${file}.` : "PostgreSQL needs no migration for this change.");
} catch (error) {
  if (!(error instanceof UnsupportedChangeError)) throw error;
  console.error(`${error.message} SQLite's migration ${after.tag} was written; write ${file} by hand.`);
  process.exitCode = 1;
}
