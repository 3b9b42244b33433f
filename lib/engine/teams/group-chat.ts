import { classNameOf } from "@/lib/config/component";
import type { JsonObject } from "@/lib/config/json";
import type { ConfigOf, Kind } from "@/lib/config/kind";
import { TEAM_DESCRIPTION, type TeamConfig } from "@/lib/config/kinds/team-basics";
import type { ChatMessage } from "@/lib/config/messages";
import { type Builder, type Implementation, implement } from "../builder";
import type { Condition, Team } from "../contracts";
import type { Scope } from "../scope";
import type { StateReader } from "../state";
import { Conversation } from "./conversation";
import type { Manager } from "./manager";
import { Member } from "./member";
import { loadTeamState, saveTeamState } from "./team-state";

interface GroupChatParts {
  name: string;
  config: TeamConfig;
  conversation: Conversation;
  manager: Manager;
  condition: Condition | undefined;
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

  /** Why it takes no task at all, if that is so. */
  get refusal(): string | undefined {
    return this.parts.condition?.isAlwaysMet ? "The group chat has already terminated." : undefined;
  }

  checkTask(task: ChatMessage[]): void {
    this.parts.manager.checkTask?.(task);
  }

  async run(task: ChatMessage[], scope: Scope, onTurn?: () => void): Promise<string> {
    const { config, manager } = this.parts;
    const limit = (manager.lead ? undefined : config.max_turns) ?? Number.POSITIVE_INFINITY;
    const turnsLeft = limit - this.loadedTurns;
    this.loadedTurns = 0;
    let reason = this.refusal ?? (await this.open(task, scope));
    for (let turn = 0; reason === undefined; turn++) {
      if (turn > 0) onTurn?.();
      scope.signal.throwIfAborted();
      reason = await this.takeTurn(turn, scope);
      if (turn + 1 >= turnsLeft) reason ??= `Maximum number of turns ${limit} reached.`;
    }
    return reason;
  }

  /** Delivers the task, and returns the stop reason if that alone ends the run. */
  private async open(task: ChatMessage[], scope: Scope): Promise<string | undefined> {
    const { conversation, manager, condition } = this.parts;
    condition?.reset();
    condition?.start?.(scope.at("start"));
    if (manager.lead) {
      await manager.lead(task, scope.at(manager.name));
      return undefined;
    }
    conversation.post(task);
    return task.length ? condition?.check(task, scope.at("stop")) : undefined;
  }

  /** Returns the stop reason if the run ends with this turn. */
  private async takeTurn(turn: number, scope: Scope): Promise<string | undefined> {
    const { config, conversation, manager, condition } = this.parts;
    const choosing = scope.at(`${turn}:${manager.name}`);
    const selection = await manager.select(turn, choosing);
    if ("stopReason" in selection) return selection.stopReason;
    if (config.emit_team_events) {
      const content = selection.speakers.map((speaker) => speaker.name);
      choosing.emit("speakers", { source: manager.name, content, type: "SelectSpeakerEvent" });
    }
    const turns = await conversation.speak(selection.speakers, turn, scope);
    const batch = turns.flatMap((taken) => taken.batch);
    return manager.advance?.(turns) ?? condition?.check(batch, scope.at(`${turn}:stop`));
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
  createManager: (conversation: Conversation, config: ConfigOf<K>, builder: Builder) => Manager,
): Implementation {
  return implement(kind, (ownConfig, builder) => {
    const config = ownConfig as ConfigOf<K> & TeamConfig;
    const members = config.participants.map((participant) => new Member(builder.participant(participant)));
    const conversation = new Conversation(members as [Member, ...Member[]]);
    return new GroupChat({
      name: config.name || classNameOf(kind.provider),
      config,
      conversation,
      manager: createManager(conversation, config, builder),
      condition: config.termination_condition && builder.condition(config.termination_condition),
    });
  });
}
