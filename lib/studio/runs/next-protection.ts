import type { Database } from "@/db/database";
import { listEntries } from "@/db/runs/entries";
import type { RunKey } from "@/db/runs/runs";
import type { Protection } from "@/lib/config/evals/test-case";
import { answeredCallsIn } from "@/lib/runs/fork/recorded-results";
import { Stubs } from "@/lib/runtime/stubs";

/** The protection of a session's next run. Stubs that answer in order go on from where the last run left them. */
export async function nextProtection(
  database: Database,
  last: RunKey,
  protection: Protection = {},
): Promise<Protection> {
  const { stubs = [] } = protection;
  if (new Set(stubs.map(({ tool }) => tool)).size === stubs.length) return protection;
  const order = new Stubs(stubs);
  for (const { id, tool, stubbed } of answeredCallsIn(
    await listEntries(database, { ...last, eventsOnly: true, omitsFileData: true }),
  ))
    if (stubbed) order.take(id, tool, { takesRecorded: true });
  return { ...protection, stubs: stubs.filter((stub) => !order.isUsedUp(stub)) };
}
