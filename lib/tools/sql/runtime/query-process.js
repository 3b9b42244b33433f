// Runs one query at a time, and keeps no database open between two. SQLite cannot be interrupted from JavaScript, and one
// row can be of any size, so this is a process that can be killed. It is JavaScript because Node starts it as it is.
import { Worker } from "node:worker_threads";

/**
 * @typedef {import("../query").Job} Job
 * @typedef {import("../query").Rows} Rows
 */

const MAX_MEMORY_BYTES = 1024 ** 3;
const MAX_CELL_CHARACTERS = 10_000;
const COMMENTS = /^(\s|--[^\n]*\n|\/\*(?:(?!\*\/).)*\*\/)*/s;
const ONLY_SELECT = "The database is read-only: send one SELECT statement.";

/** A query holds the main thread, so another one ends the process if it grows too large or loses its parent. */
const WATCHDOG = `setInterval(() => {
  if (process.ppid !== ${process.ppid} || process.memoryUsage.rss() > ${MAX_MEMORY_BYTES}) process.kill(process.pid, "SIGKILL");
}, 50)`;

function announceReady() {
  return new Promise((resolve) => process.send?.("ready", resolve));
}

/** @param {unknown} value @returns {string} JSON, in which a long integer is still exact. */
function cellOf(value) {
  if (typeof value === "bigint") return String(value);
  if (value instanceof Uint8Array) return JSON.stringify(`[${value.length} bytes]`);
  if (typeof value === "number" && !Number.isFinite(value)) return JSON.stringify(String(value));
  if (typeof value !== "string" || value.length <= MAX_CELL_CHARACTERS) return JSON.stringify(value);
  return JSON.stringify(`${value.slice(0, MAX_CELL_CHARACTERS)}… [${value.length} characters in all]`);
}

/** @param {unknown} value */
function wholeCellOf(value) {
  if (value instanceof Uint8Array)
    throw new Error("The result holds binary data, which JSON cannot; leave that column out, or select hex() of it.");
  return typeof value === "string" ? JSON.stringify(value) : cellOf(value);
}

/** @param {unknown} value @returns {string} */
function jsonOf(value) {
  return JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? String(item) : item));
}

/** SQLite has no truth values, and takes every JavaScript number for a real. @param {unknown} value */
function sqliteValueOf(value) {
  if (typeof value === "boolean" || Number.isSafeInteger(value)) return BigInt(Number(value));
  return typeof value === "object" && value !== null ? jsonOf(value) : value;
}

/** @param {Iterable<unknown[]> | AsyncIterable<unknown[]>} source @param {Job} job */
async function take(source, { maxRows, maxCharacters, isWhole }) {
  const rows = [];
  let size = 0;
  for await (const row of source) {
    if (rows.length === maxRows || size > maxCharacters) return { rows, hasMore: true };
    const cells = row.map(isWhole ? wholeCellOf : cellOf);
    rows.push(cells);
    size += cells.reduce((sum, cell) => sum + cell.length + ", ".length, 0);
  }
  return { rows, hasMore: false };
}

/** @param {string | Buffer} file @param {Job} job @returns {Promise<Rows>} */
async function querySqlite(file, job) {
  const { default: Database } = await import("better-sqlite3");
  const database = new Database(file, { readonly: true, fileMustExist: true });
  database.exec("PRAGMA query_only = ON; PRAGMA temp_store = MEMORY");
  // A studio's database may lie outside its data folder, so it is known by its tables.
  const ours = "SELECT count(*) FROM sqlite_schema WHERE name IN ('secrets', 'teams', 'snapshots', 'texts')";
  if (database.prepare(ours).pluck().get() === 4)
    throw new Error("This is Teamwright's own database, which no tool may read.");
  // Some pragmas act as soon as they are prepared.
  if (!/^(explain\s+query\s+plan\s+)?(select|with|values)\b/i.test(job.sql.replace(COMMENTS, "")))
    throw new Error(ONLY_SELECT);
  await announceReady();
  const statement = database.prepare(job.sql);
  if (!statement.readonly) throw new Error(ONLY_SELECT);
  const columns = statement.columns().map(({ name }) => name);
  const values = (job.parameters ?? []).map((value, index) => [index + 1, sqliteValueOf(value)]);
  if (values.length) statement.bind(Object.fromEntries(values));
  const rows = /** @type {Iterable<unknown[]>} */ (statement.raw().safeIntegers().iterate());
  const taken = await take(rows, job);
  database.close(); // After an error, the process is ended.
  return { columns, ...taken };
}

/** Other types keep PostgreSQL's own text, which loses no digit and shifts no time. */
const POSTGRES_TYPES = new Map(
  /** @type {[number, (text: string) => unknown][]} */ ([
    [16, (text) => text === "t"],
    ...[20, 21, 23].map((type) => [type, BigInt]),
    ...[700, 701].map((type) => [type, Number]),
    [1700, (text) => (text.replace(/\D/g, "").length <= 15 ? Number(text) : text)],
  ]),
);

/** @param {import("../query").PostgresLogin} login @returns {Promise<import("pg").Client>} */
async function connect(login) {
  const { default: pg } = await import("pg");
  const { host, port, user, database, sslMode, password } = login;
  const client = new pg.Client({
    host: host.replace(/^\[|\]$/g, ""),
    port,
    user,
    database,
    password: () => password, // Given as text, an empty one would fall back on ~/.pgpass.
    ssl: sslMode !== "disable" && {
      rejectUnauthorized: sslMode.startsWith("verify"),
      // As in libpq, only verify-full compares the host's name, which differs through a tunnel.
      ...(sslMode === "verify-ca" && { checkServerIdentity: () => undefined }),
    },
    application_name: "teamwright",
    types: { getTypeParser: (/** @type {number} */ type) => POSTGRES_TYPES.get(type) ?? String },
  });
  try {
    await client.connect();
    return client;
  } catch (error) {
    const mayGoPlain = ["allow", "prefer"].includes(sslMode) && /does not support SSL/.test(String(error));
    if (mayGoPlain) return connect({ ...login, sslMode: "disable" });
    throw error;
  }
}

/**
 * A cursor takes nothing but a query, and the extended protocol only one statement, so nothing can end the read-only
 * transaction. It is never committed.
 * @param {import("../query").PostgresLogin} login @param {Job} job @returns {Promise<Rows>}
 */
async function queryPostgres(login, job) {
  const client = await connect(login);
  client.on("error", () => {}); // The query under way is rejected with the same error.
  /** @param {string} text @param {unknown[]} [values] */
  const run = (text, values) =>
    client.query(
      /** @type {import("pg").QueryArrayConfig} */ ({ text, values, rowMode: "array", queryMode: "extended" }),
    );
  try {
    await client.query(`BEGIN READ ONLY; SET LOCAL statement_timeout = ${Math.ceil(job.seconds * 1000)}`);
    if (!/^(\(|(select|with|values|table)\b)/i.test(job.sql.replace(COMMENTS, ""))) throw new Error(ONLY_SELECT);
    await announceReady();
    await run(`DECLARE result NO SCROLL CURSOR FOR ${job.sql}`, job.parameters);
    const { fields, rows } = await run(`FETCH ${job.maxRows + 1} FROM result`);
    return { columns: fields.map(({ name }) => name), ...(await take(rows, job)) };
  } finally {
    await client.end();
  }
}

/** @param {Job} job @returns {Promise<import("../query").Reply>} */
async function answer(job) {
  const { source } = job;
  try {
    const result = await ("login" in source ? queryPostgres(source.login, job) : querySqlite(source.file, job));
    return { result, memory: process.memoryUsage.rss() };
  } catch (error) {
    const { message, code, hint } = /** @type {Error & { code?: string, hint?: string }} */ (error);
    return { error: [message || code, hint].filter(Boolean).join(". ") };
  }
}

new Worker(WATCHDOG, { eval: true });
process.on("disconnect", () => process.exit());
process.on("message", async (job) => process.send?.(await answer(/** @type {Job} */ (job))));
