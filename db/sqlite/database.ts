import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { drizzle, type RemoteCallback } from "drizzle-orm/sqlite-proxy";
import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import pRetry from "p-retry";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";
import type { Database, Transaction, Work } from "../database";
import { driverErrorOf } from "../storage-error";
import { CommitGroup } from "./commit-group";
import { explain, isLocked } from "./faults";
import { migrate } from "./migrate";
import { SqlitePassageIndex } from "./passage-index";
import { INCREMENTAL } from "./purge-status";
import { Purger } from "./purger";
import { SqliteSearchIndex } from "./search-index";
import { trimLog } from "./trim-log";

const LOCK_WAIT_MS = 5000;
const LONGEST_PAUSE_MS = 50;
/** How long a write waits for a purge. */
const PURGE_WAIT_MS = 2000;
const QUIET_MS = 250;

function executorOf(client: Sqlite.Database): RemoteCallback {
  const statements = new LRUCache<string, Sqlite.Statement>({
    max: 200,
    memoMethod: (text) => {
      const statement = client.prepare(text);
      return statement.reader ? statement.raw() : statement;
    },
  });
  return async (text, values, method) => {
    const statement = statements.memo(text);
    if (method === "get") return { rows: statement.get(values) as unknown[] };
    if (statement.reader) return { rows: statement.all(values) };
    statement.run(values);
    return { rows: [] };
  };
}

/** One connection, which runs one piece of work at a time. Each finishes within one task of the event loop. */
class SqliteDatabase implements Database {
  private readonly inTurn = pLimit(1);
  private readonly writes = new CommitGroup((work) => this.whenUnlocked(() => this.transact("write", work)));
  private readonly whenQuiet = setTimeout(() => this.compact(), QUIET_MS).unref();
  private readonly transaction: Transaction;
  private readonly purger: Purger;
  private readonly control: Record<"read" | "write" | "commit" | "rollback", Sqlite.Statement>;

  constructor(private readonly client: Sqlite.Database) {
    this.purger = new Purger(client);
    const builder = drizzle(executorOf(client));
    this.transaction = Object.assign(builder, {
      searchIndex: new SqliteSearchIndex(client),
      passageIndex: new SqlitePassageIndex(builder, client),
    });
    this.control = {
      read: client.prepare("begin"),
      write: client.prepare("begin immediate"),
      commit: client.prepare("commit"),
      rollback: client.prepare("rollback"),
    };
  }

  query<Result>(work: Work<Result>): Promise<Result> {
    return this.whenUnlocked(async () => {
      const result = await work(this.transaction);
      // The statement is committed, so its deletions are counted by a write of their own.
      if (this.purger.hasUncounted) this.write("", async () => {}).catch(() => {});
      return result;
    });
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.whenUnlocked(() => this.transact("read", work));
  }

  /** SQLite has one writer at a time, whatever the subject. */
  write<Result>(_subject: string, work: Work<Result>): Promise<Result> {
    this.whenQuiet.refresh();
    this.purger.noteWrite();
    return this.writes.add(work);
  }

  compact(): Promise<void> {
    return this.inTurn(() => trimLog(this.client));
  }

  purged(): Promise<void> {
    return this.purger.settle();
  }

  async close(): Promise<void> {
    await this.writes.drain();
    await this.purger.close();
    clearTimeout(this.whenQuiet);
    await this.inTurn(() => this.client.close());
  }

  private async transact<Result>(kind: "read" | "write", work: Work<Result>): Promise<Result> {
    this.control[kind].run();
    try {
      const result = await work(this.transaction);
      if (kind === "write") this.purger.countDeletions();
      this.control.commit.run();
      return result;
    } finally {
      if (this.client.inTransaction) this.control.rollback.run();
    }
  }

  /** Waits for another process's lock outside the connection's queue, so that reads and streams go on meanwhile. */
  private whenUnlocked<Result>(attempt: () => Promise<Result>): Promise<Result> {
    const askedAt = performance.now();
    let hasAsked = false;
    return pRetry(() => this.inTurn(attempt), {
      retries: Number.POSITIVE_INFINITY,
      minTimeout: 1,
      maxTimeout: LONGEST_PAUSE_MS,
      maxRetryTime: LOCK_WAIT_MS,
      onFailedAttempt: () => {
        if (performance.now() - askedAt <= PURGE_WAIT_MS) return;
        hasAsked = true;
        this.purger.askForLock();
      },
      shouldRetry: ({ error }) => isLocked(driverErrorOf(error)),
    })
      .catch((error: unknown) => {
        throw explain(driverErrorOf(error), this.client.name);
      })
      .finally(() => hasAsked && this.purger.stopAsking());
  }
}

export function openSqlite(file: string, migrationsFolder = join(packageRoot(), "db", "migrations")): Database {
  let client: Sqlite.Database | undefined;
  try {
    client = new Sqlite(file, { timeout: LOCK_WAIT_MS });
    // It can be set only on an empty database. One without it gains it when it is first purged.
    if (!client.pragma("page_count", { simple: true })) client.pragma(`auto_vacuum = ${INCREMENTAL}`);
    // A migration may rebuild a table, and dropping the old one must not cascade. A transaction cannot set this.
    client.pragma("foreign_keys = OFF");
    migrate(client, migrationsFolder);
    client.pragma("journal_mode = WAL");
    client.pragma("synchronous = NORMAL");
    client.pragma("foreign_keys = ON");
    client.pragma("secure_delete = fast");
    // SQLite's own wait for a lock would hold up the whole process.
    client.pragma("busy_timeout = 0");
    return new SqliteDatabase(client);
  } catch (thrown) {
    client?.close();
    const error = explain(thrown, file);
    if (isTeamwrightError(error)) throw error;
    const message = `Cannot open the database ${file} (${messageOf(error)}); check that file, or choose another folder with --appdir.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}
