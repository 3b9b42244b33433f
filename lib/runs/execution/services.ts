import type { Database } from "@/db/database";
import type { RunInput } from "@/db/runs/runs";
import type { LiveEffects } from "@/lib/runtime/live-effects";
import type { Prices } from "@/lib/runtime/pricing";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import type { RunEventBus } from "../delivery/run-event-bus";
import type { StorageRetry } from "../storage-retry";
import type { Workspaces } from "../workspaces";

export type Publisher = Pick<RunEventBus, "publishEntries" | "publishChunk" | "publishStall" | "forget">;

export interface ExecutionServices {
  database: Database;
  bus: Publisher;
  workspaces: Workspaces;
  prices(): Promise<Prices>;
  openLiveEffects(input: RunInput, workspace: RunWorkspace, withRetry: StorageRetry): Promise<LiveEffects>;
}
