import { listAllowedHosts } from "@/db/allowed-hosts";
import type { Database } from "@/db/database";
import { listWebProcesses } from "@/db/postgres/web-processes";
import type { RunInput } from "@/db/runs";
import type { Knowledge } from "@/lib/memory/knowledge";
import { impatiently, type Patiently, patientDatabase } from "@/lib/runs/patience";
import type { RunWorkspace } from "@/lib/runs/workspace";
import { World } from "@/lib/runs/world";
import { OutboundGuard, type OwnAddress } from "@/lib/security/outbound/guard";
import { habitsInDatabase } from "./habit-store";
import type { SecretStore } from "./secret-store";
import type { UploadService } from "./upload-service";

/** Where the studio is, so that no model is let in. */
interface Whereabouts {
  ownAddress: OwnAddress | undefined;
  isOnPostgres: boolean;
}

interface Surroundings {
  settings: Database;
  secrets: SecretStore;
  knowledge: Knowledge;
  uploads: UploadService;
  whereabouts: Whereabouts;
}

type OpenWorld = (
  input: Pick<RunInput, "team" | "consent">,
  workspace: RunWorkspace,
  patiently?: Patiently,
) => Promise<World>;

export function guardOver(settings: Database, { ownAddress, isOnPostgres }: Whereabouts): OutboundGuard {
  return new OutboundGuard({
    environment: process.env,
    storedHosts: () => listAllowedHosts(settings),
    ownAddress,
    webProcesses: isOnPostgres ? () => listWebProcesses(settings) : undefined,
  });
}

/** Whatever a world asks of the studio's database, it asks `patiently`. */
export function worldOpener({ settings, secrets, knowledge, uploads, whereabouts }: Surroundings): OpenWorld {
  return async ({ team, consent }, workspace, patiently = impatiently) => {
    const credentials = await patiently(() => secrets.credentials(consent));
    credentials.prepare(team);
    const database = patientDatabase(settings, patiently);
    return new World({
      credentials,
      workspace,
      habits: habitsInDatabase(database),
      guard: guardOver(database, whereabouts),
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
