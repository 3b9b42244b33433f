import type { Failure } from "@/lib/base/errors";
import type { Json, JsonObject, Path } from "@/lib/base/json";
import type { ConsentItem } from "@/lib/config/consent-item";
import type { ChunkEvent, Message, ToolFile, ToolSchema } from "@/lib/protocol/messages";

/** One part of a stored team, and what to do with it. With neither `call` nor `task`, its tools are listed. */
export interface Trial {
  path: Path;
  call?: { name: string; arguments: JsonObject } | undefined;
  task?: string | undefined;
  /** For the part's templates: the team's inputs, the last message of other agents, and a for-each's item. */
  inputs?: JsonObject | undefined;
  agents?: Record<string, string> | undefined;
  item?: Json | undefined;
  /** Leaves out the part's own bindings, to list every argument that could be bound. */
  unbound?: boolean | undefined;
}

export type TrialEvent =
  /** Nothing has run, because the user has not allowed this. */
  | { type: "review"; permits: ConsentItem[] }
  | { type: "tools"; tools: ToolSchema[] }
  | { type: "message"; message: Message | ChunkEvent }
  | { type: "notice"; text: string }
  | { type: "files"; files: ToolFile[] }
  | { type: "result"; content: string; isError: boolean; milliseconds: number }
  /** The last event, sent once every process of the trial has ended. */
  | { type: "ended"; error?: Failure };
