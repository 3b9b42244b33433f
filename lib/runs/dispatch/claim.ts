// How this process comes by a run's lease, and what it makes of other processes' leases.
import { hostname } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import { type Claim, claimRun, findLeaseExpiry, listLeaseTokens, releaseLeases } from "@/db/runs/leases";
import type { RunKey } from "@/db/runs/runs";
import { systemCodeOf } from "@/lib/base/errors";

export const LEASE_MS = 15_000;
/** A living holder renews its lease several times in this while. */
const SIGN_OF_LIFE_MS = 2000;

const NAME = `${process.pid}@${hostname()}`;

export interface Offer {
  /** Its holder, if it has one, has fallen silent, so its lease need not have lapsed. */
  seemsAbandoned: boolean;
}

/**
 * Undefined if the run is not ready. After an outage of the database every holder has been silent, and may have a
 * reply or a result in hand, so one that shows a sign of life keeps its run.
 */
export async function claim(database: Database, run: RunKey, { seemsAbandoned }: Offer): Promise<Claim | undefined> {
  const expiry = seemsAbandoned ? await findLeaseExpiry(database, run.runId) : undefined;
  if (expiry !== undefined) await pause(SIGN_OF_LIFE_MS);
  const force = expiry !== undefined && expiry === (await findLeaseExpiry(database, run.runId));
  return claimRun(database, run, { worker: NAME, until: Date.now() + LEASE_MS, force });
}

/** Whether the lease belongs to an earlier process on this machine. It may have had our own process id. */
function isLeftOver(token: string): boolean {
  const [, pid, host] = /^(\d+)@(.*) \w+$/.exec(token) ?? [];
  if (host !== hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return Number(pid) === process.pid;
  } catch (error) {
    return systemCodeOf(error) === "ESRCH";
  }
}

/** Queues the runs that a dead process on this machine left behind, without waiting for their leases to lapse. */
export async function releaseLeftOvers(database: Database): Promise<void> {
  await releaseLeases(database, (await listLeaseTokens(database)).filter(isLeftOver));
}
