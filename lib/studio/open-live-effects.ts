import type { Database } from "@/db/database";
import { listWebProcesses } from "@/db/postgres/web-processes";
import type { RunInput } from "@/db/runs/runs";
import { listAllowedHosts } from "@/db/settings/allowed-hosts";
import type { Knowledge } from "@/lib/memory/knowledge";
import { impatiently, type Patiently, patientDatabase } from "@/lib/runs/patience";
import { LiveEffects } from "@/lib/runtime/live-effects";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import { OutboundGuard, type OwnAddress } from "@/lib/security/outbound/guard";
import { habitsInDatabase } from "./models/habit-store";
import type { SecretStore } from "./settings/secret-store";
import type { UploadService } from "./tools/upload-service";

/** Where the studio is, so that no model is let in. */
interface StudioAddress {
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
  patiently?: Patiently,
) => Promise<LiveEffects>;

export function guardOver(settings: Database, { ownAddress, isOnPostgres }: StudioAddress): OutboundGuard {
  return new OutboundGuard({
    environment: process.env,
    storedHosts: () => listAllowedHosts(settings),
    ownAddress,
    webProcesses: isOnPostgres ? () => listWebProcesses(settings) : undefined,
  });
}

/** Whatever a call asks of the studio's database, it asks `patiently`. */
export function liveEffectsOpener({
  settings,
  secrets,
  knowledge,
  uploads,
  studioAddress,
}: LiveEffectsSources): OpenLiveEffects {
  return async ({ team, consent }, workspace, patiently = impatiently) => {
    const credentials = await patiently(() => secrets.credentials(consent));
    credentials.prepare(team);
    const database = patientDatabase(settings, patiently);
    return new LiveEffects({
      credentials,
      workspace,
      habits: habitsInDatabase(database),
      guard: guardOver(database, studioAddress),
      signIns: secrets.signIns(database),
      fetchUpload: (id) => patiently(() => uploads.fetch(id)),
      knowledge: {
        search: (search, signal) => patiently(() => knowledge.search(search, signal)),
        write: (entry) => patiently(() => knowledge.write(entry)),
        clear: (collection) => patiently(() => knowledge.clear(collection)),
      },
    });
  };
}
