import type { Database } from "@/db/database";
import type { RunInput } from "@/db/runs/runs";
import type { LiveEffects } from "@/lib/runtime/live-effects";
import type { Prices } from "@/lib/runtime/pricing";
import type { RunWorkspace } from "@/lib/runtime/workspace";
import type { Hub } from "../delivery/hub";
import type { Patiently } from "../patience";
import type { Workspaces } from "../workspaces";

export type Publisher = Pick<Hub, "publishEntries" | "publishChunk" | "publishHold" | "forget">;

export interface ExecutionServices {
  database: Database;
  hub: Publisher;
  workspaces: Workspaces;
  prices(): Promise<Prices>;
  openLiveEffects(input: RunInput, workspace: RunWorkspace, patiently: Patiently): Promise<LiveEffects>;
}
