import { open, readFile, stat } from "node:fs/promises";
import { LRUCache } from "lru-cache";
import { TeamwrightError } from "@/lib/base/errors";
import { parseFileReference } from "@/lib/base/file-reference";
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "@/lib/config/component";
import { sqlFileTool } from "@/lib/config/kinds/tools/sql";
import { configOf } from "@/lib/config/resolve";
import { readInThread } from "@/lib/documents/thread";
import { isSqlite } from "@/lib/protocol/import-report";
import type { ToolAdapter, ToolContext } from "../adapter";
import { assertCsvSize } from "./csv/read-tables";
import type { CsvDatabase } from "./csv/to-sqlite";
import { locateFile } from "./locate-file";
import { offer, sqlAdapter } from "./sql-adapter";

const TABLES = `
  SELECT name, sql FROM sqlite_schema
  WHERE name IN (SELECT name FROM pragma_table_list WHERE type <> 'shadow' AND name NOT GLOB 'sqlite_*')
    AND type IN ('table', 'view')
  ORDER BY name`;

function readCsv(bytes: Uint8Array, name: string): Promise<CsvDatabase> {
  assertCsvSize(bytes.length, name);
  return readInThread("csv-worker", { bytes, name });
}

/** What has to be assumed to read a file. Throws if it cannot be read. */
export async function notesOnFile(bytes: Uint8Array, name: string): Promise<string[]> {
  return isSqlite(bytes) ? [] : (await readCsv(bytes, name)).notes;
}

async function headerOf(path: string): Promise<Buffer> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(16)).finally(() => file.close());
  return buffer;
}

/** The version at which each recent path was seen to be a SQLite database, so that a query need not read its header. */
const sqliteVersions = new LRUCache<string, string>({ max: 100 });

/** A CSV file becomes a database in memory, which the session keeps until the file changes. */
async function load(written: string, context: ToolContext): Promise<{ file: string | Buffer; notes: string[] }> {
  const { workspace } = context;
  const reference = parseFileReference(written);
  if (reference.source === "upload") await context.fetchUpload?.(reference.id);
  const path = await locateFile(reference, workspace.appdir);
  const status = await stat(path);
  if (!status.isFile())
    throw new TeamwrightError("invalid_file", `${written} is not a file; name a CSV or SQLite file.`);
  const version = `${status.mtimeMs} ${status.size}`;
  if (sqliteVersions.get(path) === version || isSqlite(await headerOf(path))) {
    sqliteVersions.set(path, version);
    return { file: path, notes: [] };
  }
  assertCsvSize(status.size, reference.name);

  const key = `csv ${written}`;
  const convert = async () => {
    const { bytes, notes } = await readCsv(await readFile(path), reference.name);
    for (const note of notes) context.onNotice(`${reference.name}: ${note}`);
    return {
      file: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
      notes,
      version,
      isStateless: true,
      async close() {},
    };
  };
  const kept = await workspace.keep(key, convert);
  if (kept.version === version) return kept;
  await workspace.drop(key);
  return workspace.keep(key, convert);
}

const settingsOf = memoizeByObject((tool: Component) => configOf(sqlFileTool, tool));

const adapter = sqlAdapter(async (context) => {
  const settings = settingsOf(context.tool);
  const { file, notes } = await load(settings.file, context);
  const lookUp = "Select from pragma_table_info('name') for their columns.";
  return { settings, source: { file }, dialect: "SQLite", tablesQuery: TABLES, lookUp, notes };
});

export const sqlFileAdapter: ToolAdapter = {
  ...adapter,
  // A step brings its query, so the file is not opened to describe its tables.
  list: async (context) => (context.isForStep ? offer(settingsOf(context.tool), "") : adapter.list(context)),
};
