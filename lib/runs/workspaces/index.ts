import type { Database, Work } from "@/db/database";
import type { ForkPoint } from "@/db/runs/file-versions";
import type { Claim } from "@/db/runs/leases";
import type { RunWorkspace } from "@/lib/runtime/workspace";

export interface NewFile {
  /** The name to try the first time, the second time, and so on. */
  nameFor(attempt: number): string;
  bytes: Uint8Array;
}

export interface NewFork {
  id: string;
  /** It gets no files to keep. Its folder is filled while a run needs it. */
  isTrial: boolean;
}

/** The files and the live processes of sessions: in the data folder on SQLite, and shared on PostgreSQL. */
export interface Workspaces {
  /** The session's resources stay open during `work`, and for a while after it. `database` is the run's own. */
  forRun<Value>(claim: Claim, database: Database, work: (workspace: RunWorkspace) => Promise<Value>): Promise<Value>;
  /** If one has no room, none is added. Each gets the first name that is free, or that holds the same bytes already. */
  addFiles(sessionId: string, files: NewFile[]): Promise<string[]>;
  /** Undefined unless it is a regular file of up to `MOST_FILE_BYTES`. */
  readFile(sessionId: string, path: string): Promise<Uint8Array | undefined>;
  /** The session's next call, in any process, opens what it needs afresh. */
  closeResources(sessionId: string): Promise<void>;
  /** Ends the idle processes of sessions that were reset, or have gone on in another process. */
  closeStaleResources(): Promise<void>;
  /** Gives a fork the files that its original had at the event, before or in the transaction that `insert` makes. */
  fork(point: ForkPoint, fork: NewFork, insert: (addFiles?: Work<void>) => Promise<string>): Promise<string>;
  /** Ends the processes, and deletes the files, of a session that is not stored. */
  remove(sessionId: string): Promise<void>;
  close(): Promise<void>;
}

/** The most that can be downloaded, or shared between processes. */
export const MOST_FILE_BYTES = 100 * 1024 * 1024;
