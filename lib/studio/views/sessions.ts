export type { History, RecordedRun } from "@/db/history";
export type { FoundSession } from "@/db/search";
export type { Replacement } from "@/db/snapshots";
export type { SentFile } from "../attachment-service";
export type { TeamChange } from "../team-change";
