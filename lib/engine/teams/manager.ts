import type { JsonObject } from "@/lib/base/json";
import type { ChatMessage } from "@/lib/protocol/messages";
import type { Stateful } from "../contracts";
import type { Scope } from "../scope";
import type { Speakers } from "./conversation";
import type { Turn } from "./member";
import type { CompletedTurn } from "./progress";

/** Those who speak next, all at once, or why nobody does. */
export type Selection = Speakers | { stopReason: string };

type StopReason = string | undefined | Promise<string | undefined>;

export interface RunHistory {
  /** The manager's own state as the run began. */
  opening: JsonObject;
  task: ChatMessage[];
  completedTurns: CompletedTurn[];
  /** Those who must be chosen next, because their turn has begun. */
  speaking: string[];
  /** The manager's place in a turn. */
  scopeOf(turn: number): Scope;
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
  /** Sees the task as the members are given it. */
  hearTask?(task: ChatMessage[]): void;
  /** `turn` counts from 0 in each run. */
  select(turn: number, scope: Scope): Promise<Selection>;
  /** Sees what was just said. The stop reason that it returns outranks the team's condition and its turn limit. */
  advance?(turns: Turn[], scope: Scope): StopReason;
  /** Its next speaker is a failing end, which no stop condition or turn limit may turn into a success. */
  readonly isFailing?: boolean;
  /** What the stop reason that it has just given leaves out. */
  explainStop?(): string | undefined;
  /** Finds its place in a run that another team began, and returns what `advance` would have after the last turn. */
  replayTurns?(run: RunHistory): StopReason;
}
