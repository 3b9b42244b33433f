// Removes from a SQLite file what deletions have left in it, and gives the room back. It is a process of its own, so
// that it holds up no request, and can be killed when a write needs the lock. Every step is a transaction.
import { writeSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { messageOf } from "@/lib/base/errors";
import { INCREMENTAL, PURGE_STATUS } from "./purge-status";

/** In pages. A step holds the write lock for some hundredths of a second. */
const STEP = { merged: 200, freed: 2000 };
/** Longer than the pause between a waiting writer's tries. */
const GAP_MS = 60;
/** A database with more content than this is rewritten only while the studio is quiet. */
const SMALL_BYTES = 64 * 1024 * 1024;
const CHECKPOINT_TRIES = 10;

const [file = "", activity] = process.argv.slice(2);

function numberOf(client: Sqlite.Database, query: string): number {
  return Number(client.prepare(query).pluck().get());
}

/** FTS5 only marks a row as deleted. Its words go when the segments that hold them are merged. */
async function mergeIndexes(client: Sqlite.Database): Promise<void> {
  const indexes = client.prepare<[], string>("select name from sqlite_schema where sql like '%using fts5(%'").pluck();
  for (const name of indexes.all()) {
    // A negative size starts a merge of all segments, and a positive one goes on with it.
    for (let size = -STEP.merged; indexes.all().includes(name); size = STEP.merged) {
      const before = numberOf(client, "select total_changes()");
      client.exec(`insert into "${name}" ("${name}", rank) values ('merge', ${size})`);
      if (numberOf(client, "select total_changes()") - before < 2) break;
      if (size > 0) await pause(GAP_MS);
    }
  }
}

async function dropFreePages(client: Sqlite.Database): Promise<void> {
  for (let left = numberOf(client, "pragma freelist_count"); left > 0; left -= STEP.freed) {
    client.exec(`pragma incremental_vacuum(${STEP.freed})`);
    await pause(GAP_MS);
  }
}

/** Writers wait while a checkpoint waits for readers, so each try is short. */
async function emptyLog(client: Sqlite.Database): Promise<void> {
  client.pragma("busy_timeout = 100");
  for (let tries = 1; numberOf(client, "pragma wal_checkpoint(truncate)"); tries++) {
    if (tries === CHECKPOINT_TRIES) throw new Error("another program is reading it");
    await pause(GAP_MS);
  }
  client.pragma("busy_timeout = 5000");
}

/** A run of another process would lose its lease during a long rewrite. */
function mayRewrite(client: Sqlite.Database): boolean {
  const pages = numberOf(client, "pragma page_count") - numberOf(client, "pragma freelist_count");
  if (pages * numberOf(client, "pragma page_size") <= SMALL_BYTES) return true;
  const isWanted = activity === "quiet" || numberOf(client, "pragma auto_vacuum") !== INCREMENTAL;
  return isWanted && !numberOf(client, "select count(*) from runs where status = 'running'");
}

/** Only a rewrite also clears the copies that SQLite leaves in a page when it moves rows to another. */
async function purge(client: Sqlite.Database): Promise<number> {
  client.pragma("secure_delete = fast");
  const deletions = numberOf(client, "pragma user_version");
  if (!deletions) return PURGE_STATUS.done;
  await mergeIndexes(client);
  const rewrites = mayRewrite(client);
  if (rewrites) client.exec(`pragma auto_vacuum = ${INCREMENTAL}; vacuum`);
  else if (numberOf(client, "pragma auto_vacuum") === INCREMENTAL) await dropFreePages(client);
  await emptyLog(client);
  if (!rewrites) return PURGE_STATUS.awaitsQuiet;
  client
    .transaction(() => numberOf(client, "pragma user_version") === deletions && client.pragma("user_version = 0"))
    .immediate();
  return PURGE_STATUS.done;
}

// The connection is not closed, since closing may remove the log, which is the studio's own connection's to do.
try {
  process.exit(await purge(new Sqlite(file, { fileMustExist: true })));
} catch (error) {
  writeSync(process.stderr.fd, messageOf(error));
  process.exit(PURGE_STATUS.failed);
}
