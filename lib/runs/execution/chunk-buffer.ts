import type { ChunkEvent } from "@/lib/protocol/messages";

/** Well under the time after which a silent worker's run can be given to another. */
export const TRUSTED_MS = 5000;

/**
 * Chunks are not stored, so no lease is checked for them. This buffers them when the lease has not been renewed
 * recently, as in a process that was frozen, and sends them in order if a renewal shows that the lease is still valid.
 */
export class ChunkBuffer {
  /** Wall-clock time, because the monotonic clock stops while a machine sleeps. */
  private trustedUntil = Date.now() + TRUSTED_MS;
  private buffered: ChunkEvent[] = [];

  constructor(private readonly send: (chunk: ChunkEvent) => void) {}

  readonly add = (chunk: ChunkEvent): void => {
    if (this.buffered.length || Date.now() > this.trustedUntil) this.buffered.push(chunk);
    else this.send(chunk);
  };

  /** `askedAt` is when the renewal was sent, because the process may have been frozen before it read the answer. */
  confirm(askedAt: number): void {
    this.trustedUntil = askedAt + TRUSTED_MS;
    if (Date.now() <= this.trustedUntil) this.flush();
  }

  flush(): void {
    for (const chunk of this.buffered.splice(0)) this.send(chunk);
  }
}
