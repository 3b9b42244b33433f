import { join } from "node:path";
import { listAllowedHosts } from "@/db/allowed-hosts";
import { closeDatabase, type Database, openDatabase } from "@/db/database";
import { packageRoot } from "@/lib/package-root";
import { Hub } from "@/lib/runs/hub";
import { Worker } from "@/lib/runs/worker";
import { Workspaces } from "@/lib/runs/workspaces";
import { World } from "@/lib/runs/world";
import type { SandboxDescription } from "@/lib/sandbox/sandbox";
import { OutboundGuard, type OwnAddress } from "@/lib/security/outbound/guard";
import { AllowedHostService } from "./allowed-host-service";
import { habitsInDatabase } from "./habit-store";
import { createAppdir, databaseFile } from "./locations";
import { ModelService } from "./model-service";
import { RunService } from "./run-service";
import { SecretStore } from "./secret-store";
import { SessionService } from "./session-service";
import { TeamService } from "./team-service";
import { UploadService } from "./upload-service";

/** Everything that pages, actions and routes may do. */
export interface Studio {
  teams: TeamService;
  sessions: SessionService;
  runs: RunService;
  secrets: SecretStore;
  models: ModelService;
  allowedHosts: AllowedHostService;
  uploads: UploadService;
  guard: OutboundGuard;
  /** The first call starts a probe. */
  describeSandbox(): Promise<SandboxDescription>;
  close(): Promise<void>;
}

export interface StudioOptions {
  appdir: string;
  databaseUri?: string | undefined;
  ownAddress?: OwnAddress;
}

export function openStudioDatabase({ appdir, databaseUri }: StudioOptions): Promise<Database> {
  const file = databaseFile(appdir, databaseUri);
  createAppdir(appdir);
  return openDatabase(file, join(packageRoot(), "db", "migrations"));
}

/** Opens and migrates the database, and takes up the runs that were under way. */
export async function openStudio(options: StudioOptions): Promise<Studio> {
  const database = await openStudioDatabase(options);
  const secrets = new SecretStore(database, options.appdir);
  const habits = habitsInDatabase(database);
  const guard = new OutboundGuard({
    environment: process.env,
    storedHosts: () => listAllowedHosts(database),
    ownAddress: options.ownAddress,
  });
  const hub = new Hub();
  const workspaces = new Workspaces(options.appdir);
  const worker = new Worker({
    database,
    hub,
    workspaces,
    async openWorld({ team, consent }, workspace) {
      const credentials = await secrets.credentials(consent);
      credentials.prepare(team);
      return new World({ credentials, habits, guard, workspace });
    },
  });
  const teams = new TeamService(database, secrets, options.appdir);
  const sessions = new SessionService(database, teams, workspaces);
  const runs = new RunService({ database, hub, worker, teams, sessions });
  await worker.start();
  return {
    teams,
    sessions,
    runs,
    secrets,
    models: new ModelService(secrets, habits),
    allowedHosts: new AllowedHostService(database),
    uploads: new UploadService(options.appdir),
    guard,
    describeSandbox: async () => (await import("@/lib/sandbox/choose")).describeSandbox(),
    async close() {
      await worker.close();
      await workspaces.close();
      await closeDatabase(database);
    },
  };
}
