import type { Database } from "@/db/database";
import type { RunInput } from "@/db/runs";
import type { Hub } from "../hub";
import type { Patiently } from "../patience";
import type { Prices } from "../pricing";
import type { RunWorkspace } from "../workspace";
import type { Workspaces } from "../workspaces";
import type { World } from "../world";

export type Publisher = Pick<Hub, "publishEntries" | "publishChunk" | "publishHold" | "forget">;

export interface ExecutionServices {
  database: Database;
  hub: Publisher;
  workspaces: Workspaces;
  prices(): Promise<Prices>;
  openWorld(input: RunInput, workspace: RunWorkspace, patiently: Patiently): Promise<World>;
}
