// Files of sessions and tools. On SQLite they are in the data folder, and only `removals` and `file_versions` have rows.
import { blob, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sessionId } from "./sessions";

/** What a session's work folder holds. */
export const workFiles = sqliteTable(
  "work_files",
  {
    sessionId: sessionId(),
    /** From the top of the work folder, with slashes. */
    path: text().notNull(),
    /** The hashes of its pieces, in order. Null for a folder. */
    pieces: text({ mode: "json" }).$type<string[]>(),
    size: integer().notNull(),
    isExecutable: integer("is_executable", { mode: "boolean" }).notNull(),
    modifiedAt: integer("modified_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.sessionId, table.path] })],
);

/** Each piece of a session's files, once, so that a file which is renamed or added to is not stored again. */
export const filePieces = sqliteTable(
  "file_pieces",
  { sessionId: sessionId(), hash: text().notNull(), bytes: blob({ mode: "buffer" }).notNull() },
  (table) => [primaryKey({ columns: [table.sessionId, table.hash] })],
);

/** The processes with state, such as a Python, that a session has had. */
export const openedResources = sqliteTable(
  "resource_marks",
  {
    sessionId: sessionId(),
    /** The hash of the resource's key. */
    hash: text("mark").notNull(),
    /** The workspace that opened it last. A copy that another workspace has open is stale. */
    holder: text(),
  },
  (table) => [primaryKey({ columns: [table.sessionId, table.hash] })],
);

/** The data files that tools read, under the hash of their content. */
export const uploads = sqliteTable("uploads", {
  id: text().primaryKey(),
  bytes: blob({ mode: "buffer" }).notNull(),
});

/**
 * Files outside the database that go if nothing uses them by `dueAt`: a session's folder and processes, or an upload.
 * A row is written with the change that calls for it, so every process learns of it, and a crash does not lose it.
 */
export const removals = sqliteTable(
  "removals",
  { kind: text({ enum: ["session", "upload"] }).notNull(), id: text().notNull(), dueAt: integer("due_at").notNull() },
  (table) => [primaryKey({ columns: [table.kind, table.id] })],
);

/** What each path of a session's work folder has been, so that a fork gets the files that there were at its event. */
export const fileVersions = sqliteTable(
  "file_versions",
  {
    sessionId: sessionId(),
    path: text().notNull(),
    /** With `seq`, the first of the session's entries at which it was so. */
    runNumber: integer("run_number").notNull(),
    seq: integer().notNull(),
    kind: text({ enum: ["file", "executable", "folder", "removed"] }).notNull(),
    /** Changes when the file does. Null for an attached file that no call has been able to reach yet. */
    fingerprint: text(),
    /** Packed base64, so it shares its pieces with tools' results. Null if it was not kept. */
    content: text(),
  },
  (table) => [primaryKey({ columns: [table.sessionId, table.path, table.runNumber, table.seq] })],
);
