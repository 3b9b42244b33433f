import type { ChunkEvent } from "@/lib/protocol/messages";

/** Well under the time after which a silent worker's run can be given to another. */
export const TRUSTED_MS = 5000;

/**
 * Chunks are not stored, so no lease is checked for them. They are held back once the lease has gone unconfirmed for a
 * while, as it has in a process that was frozen, and are sent in order if it proves to be held after all.
 */
export class ChunkGate {
  /** By the wall clock, which alone goes on while a machine sleeps. */
  private trustedUntil = Date.now() + TRUSTED_MS;
  private held: ChunkEvent[] = [];

  constructor(private readonly send: (chunk: ChunkEvent) => void) {}

  readonly pass = (chunk: ChunkEvent): void => {
    if (this.held.length || Date.now() > this.trustedUntil) this.held.push(chunk);
    else this.send(chunk);
  };

  /** `askedAt` is when the renewal was sent, because its answer may have waited out a freeze. */
  confirm(askedAt: number): void {
    this.trustedUntil = askedAt + TRUSTED_MS;
    if (Date.now() <= this.trustedUntil) this.flush();
  }

  flush(): void {
    for (const chunk of this.held.splice(0)) this.send(chunk);
  }
}
