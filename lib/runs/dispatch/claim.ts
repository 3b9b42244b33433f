// Claims a run's lease for this process, and detects leases whose holder has died.

import { hostname } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import {
  type Claim,
  type ClaimOptions,
  claimRun,
  findLeaseExpiry,
  listLeaseTokens,
  releaseLeases,
} from "@/db/runs/leases";
import type { RunKey } from "@/db/runs/runs";
import { isRunning } from "@/lib/files/scratch";

export const LEASE_MS = 15_000;
/** A live worker renews its lease several times within this period. */
const RENEWAL_WAIT_MS = 2000;

export const PROCESS_NAME = `${process.pid}@${hostname()}`;

export interface Offer {
  /** The queue has lost contact with its last worker, so the run may be claimed before the lease expires. */
  seemsAbandoned: boolean;
}

/**
 * Undefined if the run is not ready. After an outage of the database every worker has missed its renewals and may have
 * an unsaved reply or result, so a worker that renews its lease again keeps its run.
 */
export async function claim(
  database: Database,
  run: RunKey,
  { seemsAbandoned, accepts }: Offer & Pick<ClaimOptions, "accepts">,
): Promise<Claim | undefined> {
  const expiry = seemsAbandoned ? await findLeaseExpiry(database, run.runId) : undefined;
  if (expiry !== undefined) await pause(RENEWAL_WAIT_MS);
  const force = expiry !== undefined && expiry === (await findLeaseExpiry(database, run.runId));
  return claimRun(database, run, { worker: PROCESS_NAME, until: Date.now() + LEASE_MS, force, accepts });
}

/** Whether the lease belongs to an earlier process on this machine. It may have had our own process id. */
export function isLeftOver(token: string): boolean {
  const [, pid, host] = /^(\d+)@(.*) \w+$/.exec(token) ?? [];
  return host === hostname() && (Number(pid) === process.pid || !isRunning(Number(pid)));
}

/** Queues the runs that a dead process on this machine left behind, without waiting for their leases to lapse. */
export async function releaseLeftOvers(database: Database): Promise<void> {
  await releaseLeases(database, (await listLeaseTokens(database)).filter(isLeftOver), { hasCrashed: true });
}
