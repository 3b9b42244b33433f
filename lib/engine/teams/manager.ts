import type { JsonObject } from "@/lib/base/json";
import type { ChatMessage } from "@/lib/protocol/messages";
import type { Stateful } from "../contracts";
import type { Scope } from "../scope";
import type { Member, Turn } from "./member";
import type { CompletedTurn } from "./progress";

/** Those who speak next, all at once, or why nobody does. */
export type Selection = { speakers: Member[] } | { stopReason: string };

export interface RunHistory {
  /** The manager's own state as the run began. */
  opening: JsonObject;
  completedTurns: CompletedTurn[];
  /** Those who must be chosen next, because their turn has begun. */
  speaking: string[];
}

/**
 * What tells one kind of team from another: who speaks next. Its state is its own fields only, without the thread, and
 * a `loadState` that throws must have changed nothing.
 */
export interface Manager extends Stateful {
  /** The key of its saved state, and the source of its events. */
  readonly name: string;
  /** Throws if a caller's task makes no sense to this team. What an outer team passes on is not checked. */
  checkTask?(task: ChatMessage[]): void;
  /** A manager that has this leads the run: it alone sees the task, and it applies the turn limit itself. */
  lead?(task: ChatMessage[], scope: Scope): Promise<void>;
  /** `turn` counts from 0 in each run. */
  select(turn: number, scope: Scope): Promise<Selection>;
  /** Sees what was just said. The stop reason that it returns outranks the team's condition and its turn limit. */
  advance?(turns: Turn[]): string | undefined;
  /** What the stop reason that it has just given leaves out. */
  explainStop?(): string | undefined;
  /** Finds its place in a run that another team began, and returns what `advance` would have after the last turn. */
  replayTurns?(run: RunHistory): string | undefined;
}
