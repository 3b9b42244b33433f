import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { inputsSchemaOf } from "@/lib/config/inputs";
import { type ChatMessage, type Task, type TaskResult, textMessage } from "@/lib/protocol/messages";
import { Builder } from "./builder";
import type { Participant } from "./contracts";
import type { Effects } from "./effects";
import { implementations } from "./implementations";
import { withDefaults } from "./inputs";
import { loadParticipant } from "./load-participant";
import { speakersOf } from "./memory/query";
import { type RunValues, Scope } from "./scope";
import { StateReader } from "./state";
import { GroupChat, type PlayOptions } from "./teams/group-chat";
import { completedTurnsOf } from "./teams/progress";
import { TemplateState } from "./template-state";
import { readUnfinished, withUnfinished } from "./unfinished";

export interface RunOptions extends Omit<PlayOptions, "unfinished">, Pick<RunValues, "inputs" | "time"> {
  /** Without a task, the team resumes. */
  task?: Task | undefined;
  effects: Effects;
  signal: AbortSignal;
}

export function taskMessages(task: Task | undefined): ChatMessage[] {
  return typeof task === "string" ? [textMessage("user", task)] : [task ?? []].flat();
}

export function taskKey(index: number): string {
  return `task${index}`;
}

function emitTask(task: Task | undefined, scope: Scope): ChatMessage[] {
  return taskMessages(task).map((draft, index) => scope.emit(taskKey(index), draft) as ChatMessage);
}

/** A team or a lone agent, built from a valid document. After a failed run, load a state or reset it. */
export class Runner {
  private root: Participant;
  private templates: TemplateState;
  private isRunning = false;
  private unfinished: ChatMessage[] = [];

  /** `positions` counts the calls in each model lane, which is where a scripted model finds its next reply. */
  constructor(
    private readonly component: Component,
    readonly positions = new Map<string, number>(),
  ) {
    this.root = this.build();
    this.templates = new TemplateState(component);
  }

  async run({ task, effects, signal, inputs, time, ...options }: RunOptions): Promise<TaskResult> {
    this.assertIdle("run again");
    this.isRunning = true;
    const values = {
      inputs: inputsSchemaOf(this.component) && withDefaults(this.component, inputs),
      time,
      said: this.templates.said,
    };
    try {
      // When one branch fails, this ends the calls that its siblings still have under way.
      return await Scope.root(effects, signal, values).contain(async (root) => {
        if (this.root instanceof GroupChat && this.root.refusal)
          return { messages: [], stop_reason: this.root.refusal };
        const messages = emitTask(task, root);
        const unfinished = this.unfinished.splice(0);
        this.templates.begin(messages.at(-1) ?? unfinished.findLast(({ source }) => source === "user"));
        this.templates.hear(options.resumePoint?.heard ?? []);
        const scope = root.withTask(this.templates.task);
        if (this.root instanceof GroupChat) {
          if (!options.resumePoint) this.root.checkTask(messages);
          return {
            messages: scope.messages,
            stop_reason: await this.root.play(messages, scope, { ...options, unfinished }),
          };
        }
        if (this.root.role === "team") {
          return {
            messages: scope.messages,
            stop_reason: await this.root.run([...unfinished, ...messages], scope, options.onTurn),
          };
        }
        const { resumePoint } = options;
        const said = resumePoint ? completedTurnsOf(resumePoint).flatMap(({ shared }) => shared) : [];
        await this.root.respond(
          [...unfinished, ...messages, ...said],
          scope.at(`${resumePoint?.turn ?? 0}:${this.root.name}`),
        );
        return { messages: scope.messages, stop_reason: null };
      });
    } finally {
      this.isRunning = false;
    }
  }

  saveState(): JsonObject {
    return withUnfinished(this.templates.saveIn(this.root.saveState()), this.unfinished);
  }

  /** Throws `invalid_state`, and changes nothing, unless all of it fits. */
  loadState(state: unknown): void {
    this.load(state, new StateReader("strict"));
  }

  /** Loads what still fits a team that has been edited, and returns the names of the parts that start afresh. */
  carryOverState(state: unknown): string[] {
    const reader = new StateReader("lenient");
    this.load(state, reader);
    return reader.dropped;
  }

  reset(): void {
    this.assertIdle("be reset");
    this.root.reset();
    this.templates = new TemplateState(this.component);
    this.unfinished = [];
  }

  private build(): Participant {
    return new Builder({
      implementations,
      positions: this.positions,
      owners: [],
      speakers: speakersOf(this.component),
    }).participant(this.component);
  }

  private load(state: unknown, reader: StateReader): void {
    this.assertIdle("be loaded");
    const [root, unfinished] = [this.build(), readUnfinished(state, reader)];
    const fits = reader.part(root.name, () => loadParticipant(root, state, reader));
    const templates = new TemplateState(this.component);
    templates.load(state, root instanceof GroupChat ? root.thread : [], reader);
    this.root = fits ? root : this.build();
    this.templates = templates;
    this.unfinished = unfinished;
  }

  private assertIdle(action: string): void {
    if (!this.isRunning) return;
    throw new TeamwrightError(
      "conflict",
      `The team cannot ${action} while it is running; stop the run or wait for it.`,
    );
  }
}
