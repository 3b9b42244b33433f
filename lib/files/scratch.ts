// Folders for work in progress. Each is removed when its work ends, when its process ends, or after a kill by the next
// process, which reads from its name whose it was.
import { createHash } from "node:crypto";
import { lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { systemCodeOf } from "@/lib/base/errors";

export interface Scratch {
  /** Only this user can open it. */
  folder: string;
  /** Never throws. What cannot be removed yet is tried again at the exit. */
  remove(): void;
}

const MACHINE = createHash("sha256").update(hostname()).digest("hex").slice(0, 6);
/** A container's process has the same id at every start. */
const STARTED = Math.round(performance.timeOrigin).toString(36);
const NAME = /^teamwright-([\da-f]{6})-(\d+)-([\da-z]+)-\w{6}$/;
/** Whether another machine's process lives cannot be asked, so its folders stay this long. */
const FOREIGN_MS = 24 * 60 * 60_000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const held = new Set<string>();
const swept = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === "EPERM";
  }
}

/** Tidying must not fail the work. What stays is found again later. */
function tried<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function isAbandoned(parent: string, name: string): boolean {
  const [, machine, pid, started] = NAME.exec(name) ?? [];
  if (!machine) return false;
  if (machine !== MACHINE) return Date.now() - lstatSync(join(parent, name)).mtimeMs > FOREIGN_MS;
  return Number(pid) === process.pid ? started !== STARTED : !isRunning(Number(pid));
}

/** Removes the scratch folders that dead processes left in `parent`. */
export function sweepScratch(parent: string): void {
  swept.add(parent);
  for (const name of tried(() => readdirSync(parent)) ?? [])
    tried(() => isAbandoned(parent, name) && rmSync(join(parent, name), { recursive: true, force: true }));
}

function remove(folder: string): void {
  tried(() => {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
    held.delete(folder);
  });
  if (!held.size) stopListening();
}

function removeAll(): void {
  held.forEach(remove);
}

/**
 * A signal that nothing else handles ends the process without an exit event. Other listeners must not see this one,
 * since some, such as signal-exit's, also act only when they are alone.
 */
function onSignal(signal: NodeJS.Signals): void {
  process.off(signal, onSignal);
  if (process.listenerCount(signal)) {
    process.nextTick(() => held.size && listen());
    return;
  }
  removeAll();
  process.kill(process.pid, signal);
}

function listen(): void {
  stopListening();
  process.on("exit", removeAll);
  // It goes first, because a listener that was added with `once` is not counted after its turn.
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
}

function stopListening(): void {
  process.off("exit", removeAll);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

export function makeScratch(parent = tmpdir()): Scratch {
  if (!swept.has(parent)) sweepScratch(parent);
  const folder = mkdtempSync(join(parent, `teamwright-${MACHINE}-${process.pid}-${STARTED}-`));
  if (!held.size) listen();
  held.add(folder);
  return { folder, remove: () => remove(folder) };
}

export async function withScratch<Value>(parent: string, work: (folder: string) => Promise<Value>): Promise<Value> {
  const scratch = makeScratch(parent);
  try {
    return await work(scratch.folder);
  } finally {
    scratch.remove();
  }
}
