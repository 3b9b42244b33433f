import type { Database } from "@/db/database";
import { listAllowedHosts } from "@/db/settings/allowed-hosts";
import { report } from "@/lib/runs/background";
import { untilAborted } from "@/lib/runtime/live-effects";

/** A server that has fallen silent refuses nothing, so its silence has to count. */
const ANSWER_MS = 3000;

/** Whether the database answers. Callers need no token, so those who ask at once share one query. */
export function healthCheck(database: Database): () => Promise<boolean> {
  let probe: Promise<boolean> | undefined;

  async function answers(): Promise<boolean> {
    try {
      await listAllowedHosts(database); // Any small read will do.
      return true;
    } catch (error) {
      report(error);
      return false;
    }
  }

  return () => {
    probe ??= answers().finally(() => {
      probe = undefined;
    });
    return untilAborted(probe, AbortSignal.timeout(ANSWER_MS)).catch(() => false);
  };
}
