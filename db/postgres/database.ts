import { createHash } from "node:crypto";
import pg from "pg";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import type { Database, Transaction, Work } from "../database";
import { driverErrorOf, StorageError } from "../storage-error";
import { connectionTo, nameOf } from "./connection";
import { builderOn } from "./dialect";
import { explain } from "./faults";
import { migrate, SCHEMA } from "./migrate";
import { PostgresPassageIndex } from "./passage-index";
import { PostgresSearchIndex } from "./search-index";

const CONNECTIONS = 10;

const SETTINGS = [
  `set search_path = ${SCHEMA}`,
  // A process that is frozen inside a transaction loses it, before those who wait for its locks give up.
  "set idle_in_transaction_session_timeout = '8s'",
  "set lock_timeout = '12s'",
  // On a large studio, compiling a search takes longer than running it.
  "set jit = off",
].join("; ");

/** Times, counts and sums all fit a JavaScript number. */
const types = new pg.TypeOverrides();
for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);

type ClientWork<Result> = (transaction: Transaction, client: pg.ClientBase) => Promise<Result>;

function beginInTurn(subject: string): string {
  const lock = createHash("sha256").update(subject).digest().readBigUInt64BE() >> 1n;
  return `begin isolation level read committed; select pg_advisory_xact_lock(${lock})`;
}

class PostgresDatabase implements Database {
  private readonly pool: pg.Pool;
  private readonly transactions = new WeakMap<pg.PoolClient, Transaction>();

  constructor(
    url: string,
    private readonly name: string,
  ) {
    this.pool = new pg.Pool({ ...connectionTo(url), types, max: CONNECTIONS, idleTimeoutMillis: 60_000 });
    // A connection that breaks fails its next statement, which is where that is reported.
    this.pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  }

  query<Result>(work: Work<Result>): Promise<Result> {
    return this.onConnection(work);
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.transact("begin isolation level repeatable read read only", work);
  }

  write<Result>(subject: string, work: ClientWork<Result>): Promise<Result> {
    return this.transact(beginInTurn(subject), work);
  }

  /** PostgreSQL reclaims space by itself. */
  async compact(): Promise<void> {}

  /** PostgreSQL keeps deleted rows until it vacuums. */
  async purged(): Promise<void> {}

  close(): Promise<void> {
    return this.pool.end();
  }

  private transact<Result>(begin: string, work: ClientWork<Result>): Promise<Result> {
    return this.onConnection(async (transaction, client) => {
      try {
        await client.query(begin);
        const result = await work(transaction, client);
        await client.query("commit");
        return result;
      } catch (error) {
        const explained = explain(driverErrorOf(error), this.name);
        // After a fault the connection is closed, which rolls back without waiting for a server that may be silent.
        if (!(explained instanceof StorageError)) await Promise.allSettled([client.query("rollback")]);
        throw explained;
      }
    });
  }

  private async onConnection<Result>(work: ClientWork<Result>): Promise<Result> {
    if (this.pool.ending) throw new TeamwrightError("unavailable", "This process is stopping; try again in a moment.");
    let client: pg.PoolClient | undefined;
    let isBroken = false;
    try {
      client = await this.pool.connect();
      return await work(this.transactions.get(client) ?? (await this.setUp(client)), client);
    } catch (thrown) {
      const error = explain(driverErrorOf(thrown), this.name);
      isBroken = error instanceof StorageError;
      throw error;
    } finally {
      client?.release(isBroken);
    }
  }

  private async setUp(client: pg.PoolClient): Promise<Transaction> {
    await client.query(SETTINGS);
    const builder = builderOn(client);
    const transaction = Object.assign(builder, {
      searchIndex: new PostgresSearchIndex(builder),
      passageIndex: new PostgresPassageIndex(builder),
    });
    this.transactions.set(client, transaction);
    return transaction;
  }
}

export async function openPostgres(url: string): Promise<Database> {
  const name = nameOf(url);
  const database = new PostgresDatabase(url, name);
  try {
    await database.write("migrations", (_, client) => migrate(client, name));
    return database;
  } catch (error) {
    await database.close();
    if (isTeamwrightError(error)) throw error;
    const remedy = /SSL|certificate|encryption/.test(messageOf(error))
      ? "check sslmode and sslrootcert in the address against the server's TLS"
      : "check the user, password and name in the address, and that this user may create schemas there";
    const message = `Cannot open the PostgreSQL database ${name} (${messageOf(error)}); ${remedy}.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}
