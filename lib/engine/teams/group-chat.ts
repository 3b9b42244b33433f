import type { JsonObject } from "@/lib/base/json";
import { type Component, classNameOf } from "@/lib/config/component";
import type { ConfigOf, Kind } from "@/lib/config/kind";
import { TEAM_DESCRIPTION, type TeamConfig } from "@/lib/config/kinds/teams/team-basics";
import type { ChatMessage, Message } from "@/lib/protocol/messages";
import type { StopDecision } from "@/lib/protocol/run-events";
import { type Builder, type Implementation, implement } from "../builder";
import type { Condition, Team } from "../contracts";
import type { Scope } from "../scope";
import type { StateReader } from "../state";
import { isUnfinished } from "../unfinished";
import { Conversation } from "./conversation";
import type { Manager } from "./manager";
import { Member } from "./member";
import { type CompletedTurn, completedTurnsOf, type Progress, type ResumePoint } from "./progress";
import { loadTeamState, saveTeamState } from "./team-state";

interface GroupChatParts {
  name: string;
  config: TeamConfig;
  conversation: Conversation;
  manager: Manager;
  condition: Condition | undefined;
}

export interface PlayOptions {
  /** Called after each turn but the last, while `saveState` gives a whole state. */
  onTurn?: ((turn: number) => void) | undefined;
  /** Called after every turn, while `saveState` gives the state that goes with `progress`. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Goes on with a run that another team began. The state that goes with it has been loaded. */
  resumePoint?: ResumePoint | undefined;
  /** What earlier runs showed of turns that did not end. It is heard before the task. */
  unfinished?: ChatMessage[];
}

type Stop = Pick<StopDecision, "cause" | "reason">;

function stopFor(cause: Stop["cause"], reason: string | undefined): Stop | undefined {
  return reason === undefined ? undefined : { cause, reason };
}

/** The loop that teams share: pick speakers, let them speak, tell the others, test for the end. */
export class GroupChat implements Team {
  readonly role = "team";
  readonly name: string;
  readonly description: string;
  /** As in AutoGen, a team with a lead says its task again when it takes a turn in an outer team. */
  readonly repeatsTask: boolean;
  /** Turns already taken by a run that Python saved halfway. They count toward the next run's limit. */
  private loadedTurns = 0;

  constructor(private readonly parts: GroupChatParts) {
    this.name = parts.name;
    this.description = parts.config.description || TEAM_DESCRIPTION;
    this.repeatsTask = parts.manager.lead !== undefined;
  }

  /** The reason why the team refuses every task, if it does. */
  get refusal(): string | undefined {
    return this.parts.condition?.isAlwaysMet ? "The group chat has already terminated." : undefined;
  }

  get thread(): readonly Message[] {
    return this.parts.conversation.thread;
  }

  checkTask(task: ChatMessage[]): void {
    this.parts.manager.checkTask?.(task);
  }

  run(task: ChatMessage[], scope: Scope, onTurn?: (turn: number) => void): Promise<string> {
    return this.play(task, scope, { onTurn });
  }

  async play(ownTask: ChatMessage[], scope: Scope, options: PlayOptions): Promise<string> {
    const { onTurn, onProgress, resumePoint, unfinished = [] } = options;
    const task = [...unfinished, ...ownTask];
    const { config, manager, condition } = this.parts;
    const limit = (manager.lead ? undefined : config.max_turns) ?? Number.POSITIVE_INFINITY;
    const turnsLeft = limit - this.loadedTurns;
    this.loadedTurns = 0;
    const atLimit = (taken: number): Stop | undefined =>
      taken >= turnsLeft ? { cause: "turn_limit", reason: `Maximum number of turns ${limit} reached.` } : undefined;
    const past = resumePoint?.progress;
    const opening = past?.manager === manager.name ? past.opening : manager.saveState();
    const completedTurns = resumePoint ? completedTurnsOf(resumePoint) : [];
    let turn = resumePoint?.turn ?? 0;

    condition?.reset();
    let stop = stopFor("condition", this.refusal);
    if (!stop) {
      condition?.start?.(scope.at("start"));
      stop = resumePoint ? await this.resume(task, scope, { resumePoint, opening }) : await this.open(task, scope);
      if (turn > 0 && !resumePoint?.speaking) stop ??= atLimit(turn);
    }
    while (!stop || manager.isFailing) {
      if (turn > 0) onTurn?.(turn);
      await scope.effects.beginTurn(scope.signal, scope.key(""));
      const completed = await this.takeTurn(turn, scope);
      if ("reason" in completed) return this.end(completed, turn, scope);
      const checking = scope.at(`${turn++}:stop`);
      completedTurns.push(completed);
      onProgress?.({ turn, manager: manager.name, opening, completedTurns: [...completedTurns] });
      stop = completed.stop ?? stopFor("condition", condition?.check(completed.batch, checking)) ?? atLimit(turn);
    }
    return this.end(stop, turn, scope);
  }

  /** Delivers the task, which alone may end the run. */
  private async open(task: ChatMessage[], scope: Scope): Promise<Stop | undefined> {
    const { conversation, manager, condition } = this.parts;
    if (manager.lead) {
      await manager.lead(task, scope.at(manager.name));
      return undefined;
    }
    conversation.post(task);
    manager.hearTask?.(task);
    const fresh = task.filter((message) => !isUnfinished(message));
    return fresh.length ? stopFor("condition", condition?.check(fresh, scope.at("stop"))) : undefined;
  }

  /** The manager and the condition learn of every turn so far, but only the last one can end the run. */
  private async resume(
    task: ChatMessage[],
    scope: Scope,
    { resumePoint, opening }: { resumePoint: ResumePoint; opening: JsonObject },
  ): Promise<Stop | undefined> {
    const { conversation, manager, condition } = this.parts;
    const { progress, speaking, heard } = resumePoint;
    const completedTurns = completedTurnsOf(resumePoint);
    let stop: Stop | undefined;
    if (!progress) {
      stop = await this.open([...task, ...heard], scope);
    } else {
      if (manager.lead && progress.manager !== manager.name) {
        await manager.lead(
          [...task, ...completedTurns.flatMap(({ shared }) => shared)],
          scope.at(`${manager.name}@${resumePoint.turn}`),
        );
      } else conversation.post(heard);
      if (!manager.lead && task.length) condition?.check(task, scope.at("stop"));
      for (const [index, { batch }] of completedTurns.entries()) {
        stop = stopFor("condition", condition?.check(batch, scope.at(`${index}:stop`)));
      }
    }
    const scopeOf = (turn: number): Scope => scope.at(`${turn}:${manager.name}`);
    const history = { opening, task, completedTurns, speaking: speaking ?? [], scopeOf };
    const own = stopFor("manager", await manager.replayTurns?.(history));
    return speaking ? undefined : (own ?? stop);
  }

  /** Returns a stop instead of a turn if nobody spoke. */
  private async takeTurn(turn: number, scope: Scope): Promise<Stop | (CompletedTurn & { stop: Stop | undefined })> {
    const { config, conversation, manager } = this.parts;
    const choosing = scope.at(`${turn}:${manager.name}`);
    const selection = await manager.select(turn, choosing);
    if ("stopReason" in selection) return { cause: "manager", reason: selection.stopReason };
    const speakers = selection.speakers.map((speaker) => speaker.name);
    if (config.emit_team_events) {
      choosing.emit("speakers", { source: manager.name, content: speakers, type: "SelectSpeakerEvent" });
    }
    const turns = await conversation.speak(selection, turn, scope);
    return {
      speakers,
      batch: turns.flatMap(({ batch }) => batch),
      shared: turns.flatMap(({ shared }) => shared),
      stop: stopFor("manager", await manager.advance?.(turns, choosing)),
    };
  }

  private end(stop: Stop, turn: number, scope: Scope): string {
    const place = scope.key("").replace(/\/$/, "");
    const detail = stop.cause === "manager" ? this.parts.manager.explainStop?.() : undefined;
    scope.effects.noteStop(scope.key(`stopped${turn}`), { team: this.name, place, ...stop, ...(detail && { detail }) });
    return stop.reason;
  }

  saveState(): JsonObject {
    return saveTeamState(this.parts, this.loadedTurns);
  }

  loadState(state: unknown, reader: StateReader): void {
    this.loadedTurns = loadTeamState(this.parts, state, reader);
  }

  reset(): void {
    this.loadedTurns = 0;
    this.parts.conversation.reset();
    this.parts.manager.reset();
  }
}

/** Gives a kind of team its behaviour. */
export function implementTeam<K extends Kind>(
  kind: K,
  createManager: (conversation: Conversation, config: ConfigOf<K>, builder: Builder, component: Component) => Manager,
): Implementation {
  return implement(kind, (ownConfig, builder, component) => {
    const config = ownConfig as ConfigOf<K> & TeamConfig;
    const members = config.participants.map((participant) => new Member(builder.participant(participant)));
    const conversation = new Conversation(members as [Member, ...Member[]]);
    return new GroupChat({
      name: config.name || classNameOf(kind.provider),
      config,
      conversation,
      manager: createManager(conversation, config, builder, component),
      condition: config.termination_condition && builder.condition(config.termination_condition),
    });
  });
}
