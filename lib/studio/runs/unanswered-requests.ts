import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "@/db/database";
import { addUnansweredRequest, isUnanswered, takeUnansweredRequest } from "@/db/runs/unanswered-requests";
import type { Caller } from "@/lib/auth/caller";
import { callersFingerprintOf } from "./idempotency";
import type { RunRequest } from "./run-request";

/** OpenAI's clients wait at most 8 seconds between attempts. */
const KEPT_MS = 30_000;

/**
 * OpenAI's clients send a request again when its connection fails, and give it no idempotency key. This leads such a
 * repeat to the run of the attempt before it, in whichever process it arrives.
 */
export class UnansweredRequests {
  private isClosed = false;

  constructor(private readonly database: Database) {}

  add(caller: Caller, request: RunRequest, runId: string): Promise<void> {
    const since = Date.now() - KEPT_MS;
    return addUnansweredRequest(this.database, { request: callersFingerprintOf(caller, request), runId, since });
  }

  /** The id of the run, for the one repeat that gets it. */
  take(caller: Caller, request: RunRequest): Promise<string | undefined> {
    return takeUnansweredRequest(this.database, callersFingerprintOf(caller, request), Date.now() - KEPT_MS);
  }

  /** No repeat takes the run within this time. If the studio closes meanwhile, one may yet come to its next start. */
  async isAbandoned(runId: string, waitMs: number): Promise<boolean> {
    await sleep(waitMs, undefined, { ref: false });
    return !this.isClosed && isUnanswered(this.database, runId);
  }

  close(): void {
    this.isClosed = true;
  }
}
