import { setMaxListeners } from "node:events";
import type { Component } from "@/lib/config/component";
import type { JsonObject } from "@/lib/config/json";
import type { ChatMessage, Task, TaskResult } from "@/lib/config/messages";
import { Builder } from "./builder";
import type { Participant } from "./contracts";
import type { Effects } from "./effects";
import { implementations } from "./implementations";
import { type Draft, Scope } from "./scope";
import { StateReader } from "./state";

export interface RunOptions {
  /** Without a task, the team resumes. */
  task?: Task | undefined;
  effects: Effects;
  signal: AbortSignal;
  /** Called after each turn but the last, while `saveState` gives a whole state. */
  onTurn?: () => void;
}

function emitTask(task: Task | undefined, scope: Scope): ChatMessage[] {
  const drafts: Draft<ChatMessage>[] =
    typeof task === "string" ? [{ source: "user", content: task, type: "TextMessage" }] : [task ?? []].flat();
  return drafts.map((draft, index) => scope.emit(`task${index}`, draft) as ChatMessage);
}

/** A team or a lone agent, built from a valid document. After a failed run or load, build a new one. */
export class Runner {
  private readonly root: Participant;

  /** `positions` counts the calls in each model lane, which is where a scripted model finds its next reply. */
  constructor(
    component: Component,
    readonly positions = new Map<string, number>(),
  ) {
    this.root = new Builder({ implementations, positions, owners: [] }).participant(component);
  }

  async run({ task, effects, signal, onTurn }: RunOptions): Promise<TaskResult> {
    // When one branch fails, this ends the calls that its siblings still have under way.
    const ended = new AbortController();
    setMaxListeners(0, ended.signal); // one for each call under way
    const abort = (): void => ended.abort(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    try {
      const scope = Scope.root(effects, ended.signal);
      const messages = emitTask(task, scope);
      if (this.root.role === "team") {
        return { messages: scope.messages, stop_reason: await this.root.run(messages, scope, onTurn) };
      }
      await this.root.respond(messages, scope.at(`0:${this.root.name}`));
      return { messages: scope.messages, stop_reason: null };
    } finally {
      signal.removeEventListener("abort", abort);
      ended.abort();
    }
  }

  saveState(): JsonObject {
    return this.root.saveState();
  }

  /** Throws `invalid_state` unless all of it fits. */
  loadState(state: unknown): void {
    this.root.loadState(state, new StateReader("strict"));
  }

  /** Loads what still fits a team that has been edited, and returns the names of the parts that start afresh. */
  carryOverState(state: unknown): string[] {
    const reader = new StateReader("lenient");
    if (!reader.part(this.root.name, () => this.root.loadState(state, reader))) this.root.reset();
    return reader.dropped;
  }

  reset(): void {
    this.root.reset();
  }
}
