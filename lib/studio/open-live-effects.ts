import type { Database } from "@/db/database";
import { listWebProcesses } from "@/db/postgres/web-processes";
import type { RunInput } from "@/db/runs/runs";
import { listAllowedHosts } from "@/db/settings/allowed-hosts";
import type { Knowledge } from "@/lib/memory/knowledge";
import { noRetry, retryingDatabase, type StorageRetry } from "@/lib/runs/storage-retry";
import { LiveEffects } from "@/lib/runtime/live-effects";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { OutboundGuard, type OwnAddress } from "@/lib/security/outbound/guard";
import { habitsInDatabase } from "./models/habit-store";
import { recordedServers } from "./server-records";
import type { SecretStore } from "./settings/secret-store";
import type { UploadService } from "./tools/upload-service";

/** Where the studio is, so that no model is let in. */
interface StudioAddress {
  appdir: string;
  ownAddress: OwnAddress | undefined;
  isOnPostgres: boolean;
}

interface LiveEffectsSources {
  settings: Database;
  secrets: SecretStore;
  knowledge: Knowledge;
  uploads: UploadService;
  studioAddress: StudioAddress;
}

type OpenLiveEffects = (
  input: Pick<RunInput, "team" | "consent">,
  workspace: RunWorkspace,
  withRetry?: StorageRetry,
) => Promise<LiveEffects>;

export function guardOver(settings: Database, { appdir, ownAddress, isOnPostgres }: StudioAddress): OutboundGuard {
  return new OutboundGuard({
    environment: process.env,
    storedHosts: () => listAllowedHosts(settings),
    studioServers: async () => [
      ...(ownAddress ? [ownAddress] : []),
      ...(await (isOnPostgres ? listWebProcesses(settings) : recordedServers(appdir))),
    ],
  });
}

/** Every query that a call makes to the studio's database goes through `withRetry`. */
export function liveEffectsOpener({
  settings,
  secrets,
  knowledge,
  uploads,
  studioAddress,
}: LiveEffectsSources): OpenLiveEffects {
  return async ({ team, consent }, workspace, withRetry = noRetry) => {
    const credentials = await withRetry(() => secrets.credentials(consent));
    credentials.prepare(team);
    const database = retryingDatabase(settings, withRetry);
    return new LiveEffects({
      team,
      credentials,
      workspace,
      habits: habitsInDatabase(database),
      guard: guardOver(database, studioAddress),
      signIns: secrets.signIns(database),
      fetchUpload: (id) => withRetry(() => uploads.fetch(id)),
      knowledge: {
        search: (search, signal) => withRetry(() => knowledge.search(search, signal)),
        write: (entry) => withRetry(() => knowledge.write(entry)),
        clear: (collection) => withRetry(() => knowledge.clear(collection)),
      },
    });
  };
}
