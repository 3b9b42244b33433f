import { EventEmitter, on } from "node:events";
import type { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { explainError } from "@/lib/base/explain-issue";
import { getAt, isObject, type JsonObject, setAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Effects } from "@/lib/engine/effects";
import { assertInputsStillFit, assertSameInputs, readInputs } from "@/lib/engine/inputs";
import { Runner } from "@/lib/engine/runner";
import { type ChunkEvent, type Message, type TaskResult, taskSchema } from "@/lib/protocol/messages";
import { BudgetReached } from "@/lib/runtime/budgeted-effects";

const INPUTS = ["teamwright", "inputs"];

export type TaskInput = z.input<typeof taskSchema>;

export interface RunOptions {
  /** Aborting it ends the run, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Gets each message as it is said, and the chunks of one that is being written. */
  onMessage?(message: Message | ChunkEvent): void;
}

export interface LocalRuntime {
  effectsFor(onMessage: (message: Message | ChunkEvent) => void): Effects;
  /** Ends what tools have under way or hold open. They start afresh when next used. */
  interrupt(): Promise<void>;
  close(): Promise<void>;
}

/** A team or a lone agent in this process. It remembers its conversation from one run to the next. */
export class Team {
  private readonly runner: Runner;
  private isRunning = false;
  /** The inputs of its conversation, from its first run or from a loaded state. */
  private fixed: JsonObject | undefined;

  /** `isRunOnce` says that nobody reads its state after a run, so no turn's state is kept. */
  constructor(
    private readonly component: Component,
    private readonly runtime: LocalRuntime,
    private readonly options: { isRunOnce?: boolean; inputs?: JsonObject | undefined } = {},
  ) {
    this.runner = new Runner(component);
  }

  /** Without a task, the team resumes. A run that fails or is cancelled leaves the state of its last completed turn. */
  async run(
    input?: TaskInput,
    { signal = new AbortController().signal, onMessage = () => {} }: RunOptions = {},
  ): Promise<TaskResult> {
    const { data: task, error } = taskSchema.optional().safeParse(input);
    if (error) throw new TeamwrightError("bad_request", `In this call, ${explainError(error, "the task")}.`);
    if (this.isRunning)
      throw new TeamwrightError("conflict", "The team is running; wait for that run, or load the team once more.");
    const { runner, runtime } = this;
    if (this.fixed) assertInputsStillFit(this.component, this.fixed);
    this.fixed ??= readInputs(this.component, this.options.inputs);
    let checkpoint = runner.saveState();
    const onTurn = (): void => {
      if (!this.options.isRunOnce) checkpoint = runner.saveState();
    };
    this.isRunning = true;
    try {
      return await runner.run({
        task,
        inputs: this.fixed,
        time: new Date().toISOString(),
        effects: runtime.effectsFor(onMessage),
        signal,
        onTurn,
      });
    } catch (failure) {
      runner.loadState(checkpoint);
      if (failure instanceof BudgetReached) return failure.result;
      if (signal.aborted) await runtime.interrupt();
      throw failure;
    } finally {
      this.isRunning = false;
    }
  }

  /** As `run`, giving each message and chunk, and last the TaskResult. Leaving the loop cancels the run. */
  async *stream(
    task?: TaskInput,
    { signal }: Pick<RunOptions, "signal"> = {},
  ): AsyncGenerator<Message | ChunkEvent | (TaskResult & { type: "TaskResult" })> {
    const [left, emitter] = [new AbortController(), new EventEmitter()];
    const items = on(emitter, "item", { close: ["end"] });
    const result = this.run(task, {
      signal: AbortSignal.any([left.signal, ...(signal ? [signal] : [])]),
      onMessage: (message) => emitter.emit("item", message),
    });
    const ended = Promise.allSettled([result]).then(() => emitter.emit("end"));
    try {
      for await (const [item] of items) yield item;
      yield { ...(await result), type: "TaskResult" };
    } finally {
      left.abort();
      await ended;
    }
  }

  /** JSON in the shape of AutoGen's `save_state`, with the conversation's inputs. */
  saveState(): JsonObject {
    const state = this.runner.saveState();
    return structuredClone(Object.keys(this.fixed ?? {}).length ? setAt(state, INPUTS, this.fixed) : state);
  }

  /** Throws, and changes nothing, unless all of it fits the team, and its inputs are the ones that were given. */
  loadState(state: unknown): void {
    const saved = getAt(state, INPUTS);
    const fixed = isObject(saved) ? structuredClone(saved) : undefined;
    if (fixed) assertSameInputs(fixed, this.options.inputs ?? {}, "leave it out, or start without this state");
    this.runner.loadState(structuredClone(state));
    this.fixed = fixed;
  }

  reset(): void {
    this.runner.reset();
  }

  /** Ends the processes and connections that its tools hold. */
  close(): Promise<void> {
    return this.runtime.close();
  }
}
