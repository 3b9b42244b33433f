export type { Replacement } from "@/db/runs/snapshots";
export type { History, RecordedRun } from "@/db/sessions/history";
export type { FoundSession } from "@/db/sessions/search";
export type { SentFile } from "./attachment-service";
export type { TeamChange } from "./team-change";
