// What lets one team take over a run that another began. Saved state holds the conversation; this holds what lasts only
// for a run, such as the count of turns and what the stop condition has seen.
import type { JsonObject } from "@/lib/base/json";
import type { ChatMessage, Message } from "@/lib/protocol/messages";

/** One turn of the outermost team, in which several members may have spoken at once. */
export interface CompletedTurn {
  speakers: string[];
  batch: Message[];
  shared: ChatMessage[];
}

/** A run between two turns, before the team has decided whether to stop. */
export interface Progress {
  /** The number of the next turn. */
  turn: number;
  /** The manager's name, and its state as the run began. */
  manager: string;
  opening: JsonObject;
  completedTurns: CompletedTurn[];
}

/** The point from which a team continues a run that another began. */
export interface ResumePoint {
  /** Absent when no turn had ended. */
  progress: Progress | undefined;
  turn: number;
  /** Who is in the middle of `turn`, if it has begun and this team can finish it. */
  speaking?: string[];
  /** What was said in a turn that this team cannot finish. Everyone hears it. */
  heard: ChatMessage[];
}

export function completedTurnsOf({ progress, heard }: ResumePoint): CompletedTurn[] {
  const completedTurns = progress?.completedTurns ?? [];
  if (!heard.length) return [...completedTurns];
  return [...completedTurns, { speakers: heard.map(({ source }) => source), batch: heard, shared: heard }];
}
