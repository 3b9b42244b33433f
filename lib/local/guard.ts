import { existsSync } from "node:fs";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { databaseFile } from "@/lib/studio/locations";

async function hostsAllowedInStudio(appdir: string): Promise<string[]> {
  if (!existsSync(databaseFile(appdir))) return [];
  const [{ openStudioDatabase }, { closeDatabase }, { listAllowedHosts }] = await Promise.all([
    import("@/lib/studio/studio"),
    import("@/db/database"),
    import("@/db/allowed-hosts"),
  ]);
  const database = await openStudioDatabase({ appdir });
  return listAllowedHosts(database).finally(() => closeDatabase(database));
}

/** The studio's list is opened only for an address that would otherwise be refused, and a run never creates it. */
export function guardForRun(appdir: string): OutboundGuard {
  return new OutboundGuard({ environment: process.env, storedHosts: () => hostsAllowedInStudio(appdir) });
}
