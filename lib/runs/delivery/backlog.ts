import { jsonSize } from "@/lib/base/json/size";
import type { LiveItem } from "./run-event-bus";

/** How often to look for what another process has stored. */
const POLL_MS = 1000;
/** In characters of JSON. A reader that falls further behind has to catch up from the database. */
export const MAX_BACKLOG = 4_000_000;

/** About what a chunk's JSON takes beside its text. */
const CHUNK_ENVELOPE = 250;

/** A reader gets this many batches at once, and then one in each interval. Every batch costs a write to its socket. */
const BURST = 8;
const INTERVAL_MS = 16;

/** A batch of this size is worth a write of its own. */
const FULL_BATCH = 32_000;

/** What the bus has sent and the reader has not yet taken. */
export class Backlog {
  /** Some items were dropped. */
  hasOverflowed = false;
  private items: LiveItem[] = [];
  private size = 0;
  /** When the batches so far would have been taken, at one in each interval. */
  private pacedUntil = 0;
  private onPush: (() => void) | undefined;

  readonly push = (item: LiveItem): void => {
    // No reader needs the record, which can be far larger than the event.
    const kept = "seq" in item ? { ...item, record: null } : item;
    // A longer chunk is a reply so far, whose text the bus holds anyway.
    const size = "seq" in kept ? jsonSize(kept) : CHUNK_ENVELOPE + Math.min(kept.content.length, FULL_BATCH);
    if (this.size + size > MAX_BACKLOG && this.drain().length) this.hasOverflowed = true;
    this.items.push(kept);
    this.size += size;
    this.onPush?.();
  };

  /** Empty when nothing came in time. */
  async take(signal: AbortSignal): Promise<LiveItem[]> {
    const early = this.pacedUntil - BURST * INTERVAL_MS - performance.now();
    if (early > 0) await this.until(() => this.isUrgent, early, signal);
    await this.until(() => this.items.length > 0, POLL_MS, signal);
    const now = performance.now();
    this.pacedUntil = Math.min(Math.max(this.pacedUntil, now), now + BURST * INTERVAL_MS) + INTERVAL_MS;
    return this.drain();
  }

  private get isUrgent(): boolean {
    const last = this.items.at(-1);
    return this.size >= FULL_BATCH || (last !== undefined && "seq" in last && last.event?.type === "RunFinished");
  }

  private async until(isMet: () => boolean, mostMs: number, signal: AbortSignal): Promise<void> {
    if (isMet() || signal.aborted) return;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", wake);
        this.onPush = undefined;
        resolve();
      };
      const timer = setTimeout(wake, Math.ceil(mostMs));
      signal.addEventListener("abort", wake);
      this.onPush = () => isMet() && wake();
    });
  }

  private drain(): LiveItem[] {
    this.size = 0;
    return this.items.splice(0);
  }
}
