// Notices deletions, and has the purge process follow them. The database's `user_version` counts those that have not
// been purged, so a purge that a crash has cut off is made after the next start.
import { type ChildProcess, execFile } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type Sqlite from "better-sqlite3";
import pTimeout from "p-timeout";
import { packageRoot } from "@/lib/package-root";
import { PURGE_STATUS } from "./purge-status";

/** What a user can delete. Other rows go with these, or are deleted in the course of every run. */
const DELETIONS = [
  ...[
    "sessions",
    "teams",
    "collections",
    "sources",
    "passages",
    "secrets",
    "galleries",
    "library_parts",
    "test_sets",
    "test_cases",
    "evaluations",
  ].map((table) => `delete on ${table}`),
  "update of content on passages",
];

/** After a purge, the next waits this many times as long, so that a series of deletions shares a few. */
const REST = { factor: 4, leastMs: 1000 };
const AFTER_START_MS = 2000;
const QUIET_MS = 60_000;
const WATCH_MS = 100;
/** How long a deletion's answer, and the end of the process, wait for the purge. */
const WAIT_MS = { answer: 2000, close: 5000 };

export class Purger {
  /** If their count cannot be written, the next write counts them. */
  hasUncounted = false;
  /** Rows have been deleted since the last purge began. */
  private isDue = false;
  private isClosed = false;
  private child: ChildProcess | undefined;
  private running: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private restsUntil = 0;
  private lastWriteAt = performance.now();
  /** It changes when another connection commits. */
  private dataVersion: unknown;
  private lastFault = "";

  constructor(private readonly client: Sqlite.Database) {
    client.function("note_deletion", () => {
      this.hasUncounted = true;
      return null;
    });
    for (const [index, event] of DELETIONS.entries())
      client.exec(`create temp trigger deletion_${index} after ${event} begin select note_deletion(); end`);
    if (this.deletions()) this.startIn(AFTER_START_MS);
  }

  /** For the end of each write, inside its transaction. */
  countDeletions(): void {
    if (!this.hasUncounted) return;
    this.client.pragma(`user_version = ${this.deletions() + 1}`);
    [this.hasUncounted, this.isDue] = [false, true];
    this.startIn(this.restsUntil - performance.now());
  }

  noteWrite(): void {
    this.lastWriteAt = performance.now();
  }

  /** Frees the write lock, whichever process's purge has it. That is made again when the studio is quiet. */
  askForLock(): void {
    try {
      writeFileSync(this.requestFile, "");
    } catch {
      this.kill(); // On a full disk, only this process's own purge can be ended.
    }
  }

  /** For a write that has asked for the lock, and no longer waits. */
  stopAsking(): void {
    rmSync(this.requestFile, { force: true });
  }

  /** Waits a little for the purge of what has been deleted, unless that has to follow another. */
  async settle(): Promise<void> {
    if (!this.isDue || this.running || this.restsUntil > performance.now()) return;
    await pTimeout(this.start(), { milliseconds: WAIT_MS.answer, message: false });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    const last = Promise.resolve(this.running).then(() => (this.isDue ? this.start() : undefined));
    await pTimeout(last, { milliseconds: WAIT_MS.close, message: false });
    this.isDue = false;
    this.kill();
    await last;
  }

  private deletions(): number {
    return Number(this.client.pragma("user_version", { simple: true }));
  }

  private get requestFile(): string {
    return `${this.client.name}-wanted`;
  }

  private kill(): void {
    this.child?.kill("SIGKILL");
  }

  /** Whether another connection has written since this was last asked. */
  private hasOtherWrites(): boolean {
    const before = this.dataVersion;
    try {
      this.dataVersion = this.client.pragma("data_version", { simple: true });
      return this.dataVersion !== before;
    } catch {
      return true;
    }
  }

  private get isQuiet(): boolean {
    if (this.hasOtherWrites()) this.noteWrite();
    return performance.now() - this.lastWriteAt >= QUIET_MS;
  }

  private startIn(ms: number, { onlyIfQuiet = false } = {}): void {
    if (this.isClosed || this.running) return;
    clearTimeout(this.timer);
    const start = () => (onlyIfQuiet && !this.isQuiet ? this.startIn(QUIET_MS, { onlyIfQuiet }) : this.start());
    this.timer = setTimeout(start, Math.max(0, ms)).unref();
  }

  private start(): Promise<void> {
    clearTimeout(this.timer);
    this.isDue = false;
    // A killed process may have left its request. One that still waits asks again.
    this.stopAsking();
    const startedAt = performance.now();
    const watch = setInterval(() => existsSync(this.requestFile) && this.kill(), WATCH_MS).unref();
    this.running = this.runProcess().then((status) => {
      clearInterval(watch);
      // The purge's own commits do not count.
      this.hasOtherWrites();
      [this.running, this.child] = [undefined, undefined];
      const rest = Math.max(REST.leastMs, REST.factor * (performance.now() - startedAt));
      this.restsUntil = performance.now() + rest;
      if (this.isDue) this.startIn(rest);
      else if (status !== PURGE_STATUS.done) this.startIn(QUIET_MS, { onlyIfQuiet: status !== PURGE_STATUS.failed });
    });
    return this.running;
  }

  /** The status is null for a process that was killed. */
  private runProcess(): Promise<unknown> {
    const words = [join(packageRoot(), "dist", "purge-process.js"), this.client.name, this.isQuiet ? "quiet" : "busy"];
    return new Promise((resolve) => {
      this.child = execFile(process.execPath, words, (error, _, stderr) => {
        const status = error ? error.code : PURGE_STATUS.done;
        const fault = status === PURGE_STATUS.failed ? stderr.trim() : "";
        if (fault && fault !== this.lastFault)
          console.error(`Deleted data is still in ${this.client.name} (${fault}). Its removal will be tried again.`);
        this.lastFault = fault;
        resolve(status);
      });
    });
  }
}
