import type { LiveItem } from "./hub";

/** How often to look for what another process has stored. */
const POLL_MS = 1000;
/** In characters of JSON. A reader that falls further behind loses chunks, and takes the stored events from the database. */
export const MAX_BACKLOG = 4_000_000;

/** About what a chunk's JSON takes beside its text. */
const CHUNK_ENVELOPE = 250;

function wakeable(signal: AbortSignal): { promise: Promise<void>; wake: () => void } {
  let wake = (): void => {};
  const promise = new Promise<void>((resolve) => {
    const timer = setTimeout(() => wake(), POLL_MS);
    wake = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    };
    signal.addEventListener("abort", wake);
  });
  return { promise, wake };
}

/** What the hub has sent and the reader has not yet taken. */
export class Backlog {
  private items: LiveItem[] = [];
  private size = 0;
  private wake: (() => void) | undefined;

  readonly push = (item: LiveItem): void => {
    // No reader needs the record, which can be far larger than the event.
    const kept = "seq" in item ? { ...item, record: null } : item;
    const size = "seq" in kept ? JSON.stringify(kept).length : CHUNK_ENVELOPE + kept.content.length;
    if (this.size + size > MAX_BACKLOG) this.drain();
    this.items.push(kept);
    this.size += size;
    this.wake?.();
    this.wake = undefined;
  };

  /** Empty when nothing came in time. */
  async take(signal: AbortSignal): Promise<LiveItem[]> {
    if (!this.items.length && !signal.aborted) {
      const { promise, wake } = wakeable(signal);
      this.wake = wake;
      await promise;
    }
    return this.drain();
  }

  private drain(): LiveItem[] {
    this.size = 0;
    return this.items.splice(0);
  }
}
