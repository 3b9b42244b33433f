import { join } from "node:path";
import type { Database } from "@/db/database";
import { repeat } from "@/lib/runs/background";
import { RunEventBus } from "@/lib/runs/delivery/run-event-bus";
import { DEFAULT_LIMITS, type RunLimits } from "@/lib/runs/dispatch/limits";
import { openDispatcher } from "@/lib/runs/dispatch/open";
import type { Workspaces } from "@/lib/runs/workspaces";
import { StoredLocalWorkspaces } from "@/lib/runs/workspaces/stored-local";
import type { SandboxDescription } from "@/lib/sandbox/sandbox";
import type { OutboundGuard, OwnAddress } from "@/lib/security/outbound/guard";
import { ImportService } from "./autogen-import/import-service";
import { EvaluationService } from "./evals/evaluation-service";
import { TestSetService } from "./evals/test-set-service";
import { healthCheck } from "./health";
import { KnowledgeService } from "./knowledge/knowledge-service";
import { GalleryService } from "./library/gallery-service";
import { LibraryService } from "./library/library-service";
import { SecretUses, SWEEP_INTERVAL_MS } from "./library/secret-uses";
import { databaseAddress } from "./locations";
import { habitsInDatabase } from "./models/habit-store";
import { ModelService } from "./models/model-service";
import { PriceService } from "./models/price-service";
import { openInFolder, openStudioDatabase } from "./open-database";
import { guardOver, liveEffectsOpener } from "./open-live-effects";
import { McpCallService } from "./runs/mcp-call-service";
import { RunService } from "./runs/run-service";
import { RunStarter } from "./runs/run-starter";
import { UnansweredRequests } from "./runs/unanswered-requests";
import { recordServer } from "./server-records";
import { AttachmentService } from "./sessions/attachment-service";
import { RemovalService } from "./sessions/removal-service";
import { SearchService } from "./sessions/search-service";
import { SessionService } from "./sessions/session-service";
import { AllowedHostService } from "./settings/allowed-host-service";
import { ApiKeyService } from "./settings/api-key-service";
import { SecretStore } from "./settings/secret-store";
import { Directory } from "./teams/directory";
import { TeamService } from "./teams/team-service";
import { fetchImage } from "./tools/remote-image";
import { SignInService } from "./tools/sign-in-service";
import { TrialService } from "./tools/trial-service";
import { UploadService } from "./tools/upload-service";

/** What operations work with. Pages, actions and routes reach it only through those. */
export interface Studio {
  /** For a stored thing that is simple enough to need no service. */
  database: Database;
  teams: TeamService;
  sessions: SessionService;
  runs: RunService;
  secrets: SecretStore;
  secretUses: SecretUses;
  models: ModelService;
  allowedHosts: AllowedHostService;
  uploads: UploadService;
  search: SearchService;
  attachments: AttachmentService;
  /** A raster image from an address that a model chose. */
  fetchImage(address: string): Promise<Uint8Array>;
  library: LibraryService;
  galleries: GalleryService;
  trials: TrialService;
  imports: ImportService;
  knowledge: KnowledgeService;
  starter: RunStarter;
  testSets: TestSetService;
  evaluations: EvaluationService;
  prices: PriceService;
  directory: Directory;
  apiKeys: ApiKeyService;
  mcpCalls: McpCallService;
  unansweredRequests: UnansweredRequests;
  signIns: SignInService;
  guard: OutboundGuard;
  /** The first call starts a probe. */
  describeSandbox(): Promise<SandboxDescription>;
  /** Whether the database answers. */
  isHealthy(): Promise<boolean>;
  close(): Promise<void>;
}

export interface StudioOptions extends Partial<RunLimits> {
  appdir: string;
  databaseUri?: string | undefined;
  ownAddress?: OwnAddress;
  /** A SQLite file that holds teams, sessions and runs apart from the rest. */
  teamsFile?: string;
  /** Inputs, as text, that every new session has whatever its caller gives. */
  fixedInputs?: Record<string, string> | undefined;
  /** By default a process executes runs on SQLite, and leaves them to workers on PostgreSQL. */
  executesRuns?: boolean;
}

async function openSharedWorkspaces(database: Database, { appdir, executesRuns }: StudioOptions): Promise<Workspaces> {
  const workspaces = new (await import("@/lib/runs/workspaces/shared")).SharedWorkspaces(database, appdir);
  if (executesRuns) workspaces.startSweeping();
  return workspaces;
}

/** Opens and migrates the database, and takes up the runs that were under way. */
export async function openStudio(options: StudioOptions): Promise<Studio> {
  const settings = await openStudioDatabase(options);
  const database = options.teamsFile ? await openInFolder({ file: options.teamsFile }) : settings;
  const secrets = new SecretStore(settings, options.appdir, database !== settings);
  const url = options.teamsFile ? undefined : databaseAddress(options.appdir, options.databaseUri).url;
  const studioAddress = { appdir: options.appdir, ownAddress: options.ownAddress, isOnPostgres: url !== undefined };
  // PostgreSQL lists its web processes itself, and a served team is not the studio.
  const removeServerRecord = await recordServer(
    options.appdir,
    url || options.teamsFile ? undefined : options.ownAddress,
  );
  const guard = guardOver(settings, studioAddress);
  const knowledge = new KnowledgeService(settings, secrets, options.appdir);
  const prices = new PriceService(settings);
  const bus = new RunEventBus();
  const localWorkspaces = new StoredLocalWorkspaces(options.appdir, database);
  const workspaces = url ? await openSharedWorkspaces(database, options) : localWorkspaces;
  const uploads = new UploadService(options.appdir, settings, url ? database : undefined);
  const openLiveEffects = liveEffectsOpener({ settings, secrets, knowledge, uploads, studioAddress });
  const { executesRuns, maxActiveRuns, maxQueuedRuns } = { ...DEFAULT_LIMITS, ...options };
  const services = { database, bus, workspaces, openLiveEffects, prices: () => prices.current() };
  const openPriceList = () => prices.priceList();
  const port = options.ownAddress?.port;
  const dispatcher = await openDispatcher({ ...services, url, executesRuns, maxActiveRuns, port });
  // A package that a trial has installed here is not on the workers, so it must not spare a team its review.
  const library = new LibraryService(database, secrets);
  const teams = new TeamService(database, library, secrets, url ? join(options.appdir, "review") : options.appdir);
  const sessions = new SessionService(database, teams, workspaces, options.fixedInputs);
  const removals = new RemovalService(database, workspaces, options.appdir);
  const runs = new RunService({ database, bus, dispatcher, sessions });
  const attachments = new AttachmentService(sessions, teams, workspaces, openPriceList);
  const search = new SearchService(database, { isWorker: executesRuns === true });
  const galleries = new GalleryService(database, secrets, guard);
  const secretUses = new SecretUses(settings, secrets, new LibraryService(settings, secrets));
  const stopSweeping = repeat(SWEEP_INTERVAL_MS, async () => void (await secretUses.sweep()));
  if (executesRuns !== false && !options.teamsFile) await knowledge.start();
  const unansweredRequests = new UnansweredRequests(database);
  const starter = new RunStarter({
    database,
    dispatcher,
    maxQueuedRuns,
    workspaces,
    teams,
    sessions,
    runs,
    attachments,
    openPriceList,
  });
  const testSets = new TestSetService(database, teams);
  const evaluations = new EvaluationService({ database, teams, library, testSets, sessions, runs, starter, prices });
  return {
    database,
    teams,
    sessions,
    runs,
    secrets,
    secretUses,
    models: new ModelService(secrets, habitsInDatabase(settings), openPriceList),
    allowedHosts: new AllowedHostService(settings),
    uploads,
    search,
    attachments,
    fetchImage: (address) => fetchImage(guard, address),
    library,
    galleries,
    imports: new ImportService({ database, teams, galleries, library, secrets }),
    trials: new TrialService({ teams, workspaces: localWorkspaces, openLiveEffects, openPriceList }),
    knowledge,
    starter,
    testSets,
    evaluations,
    prices,
    directory: new Directory(database),
    apiKeys: new ApiKeyService(settings),
    unansweredRequests,
    mcpCalls: new McpCallService(database, runs),
    signIns: new SignInService({
      store: secrets.signIns(),
      secrets,
      teams,
      guard,
      publicUrl: options.ownAddress?.publicUrl,
    }),
    guard,
    describeSandbox: async () => (await import("@/lib/sandbox/choose")).describeSandbox(),
    isHealthy: healthCheck(database),
    async close() {
      unansweredRequests.close();
      await evaluations.close();
      await dispatcher.close();
      await removals.close();
      await stopSweeping();
      await Promise.all([workspaces.close(), localWorkspaces.close()]);
      await search.close();
      await knowledge.close();
      for (const open of new Set([database, settings])) await open.close();
      await removeServerRecord();
    },
  };
}
