import { z } from "zod";
import { jsonObjectSchema } from "@/lib/config/fields";
import { getAt, type JsonObject } from "@/lib/config/json";
import type { TeamConfig } from "@/lib/config/kinds/teams";
import { type ChatMessage, isChatMessage, type Message, messageSchema } from "@/lib/config/messages";
import type { Builder } from "../builder";
import type { Condition, Team } from "../contracts";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { Member } from "./member";

/** What tells one kind of team from another: who speaks next. */
export interface Manager {
  /** The key of its saved state, and the source of its events. */
  readonly name: string;
  /** The speakers of the next turn. Several speak at once. */
  select(thread: Message[], scope: Scope): Promise<Member[]>;
  /** Its own fields of the manager's state. */
  saveState(): JsonObject;
  loadState(state: unknown, reader: StateReader): void;
  reset(): void;
}

interface GroupChatParts {
  config: TeamConfig;
  /** The name of a team that has none. */
  className: string;
  builder: Builder;
  createManager(members: Member[]): Manager;
}

const teamStateSchema = z.object({ agent_states: jsonObjectSchema });
const threadStateSchema = z.object({
  message_thread: z.array(messageSchema).default([]),
  current_turn: z.int().default(0),
});

/** The loop that teams share: pick speakers, let them speak, tell the others, test for the end. */
export class GroupChat implements Team {
  readonly role = "team";
  readonly name: string;
  readonly description: string;
  private readonly config: TeamConfig;
  private readonly members: Member[];
  private readonly manager: Manager;
  private readonly condition: Condition | undefined;
  private thread: Message[] = [];
  /** Turns already taken by a run that Python saved halfway. They count toward the next run's limit. */
  private loadedTurns = 0;

  constructor({ config, className, builder, createManager }: GroupChatParts) {
    this.config = config;
    this.name = config.name || className;
    this.description = config.description;
    this.members = config.participants.map((participant) => new Member(builder.participant(participant)));
    this.manager = createManager(this.members);
    this.condition = config.termination_condition && builder.condition(config.termination_condition);
  }

  async run(task: ChatMessage[], scope: Scope, onTurn?: () => void): Promise<string> {
    const turnsLeft = (this.config.max_turns ?? Number.POSITIVE_INFINITY) - this.loadedTurns;
    this.loadedTurns = 0;
    this.condition?.reset();
    for (const member of this.members) member.hear(task);
    this.thread.push(...task);
    let reason = task.length ? this.condition?.check(task, scope.at("stop")) : undefined;
    for (let turn = 0; reason === undefined; turn++) {
      if (turn > 0) onTurn?.();
      scope.signal.throwIfAborted();
      const batch = await this.takeTurn(turn, scope);
      reason = this.condition?.check(batch, scope.at(`${turn}:stop`));
      if (turn + 1 >= turnsLeft) reason ??= `Maximum number of turns ${this.config.max_turns} reached.`;
    }
    return reason;
  }

  private async takeTurn(turn: number, scope: Scope): Promise<Message[]> {
    const selection = scope.at(`${turn}:${this.manager.name}`);
    const speakers = await this.manager.select(this.thread, selection);
    if (this.config.emit_team_events) {
      const content = speakers.map((speaker) => speaker.name);
      selection.emit("speakers", { source: this.manager.name, content, type: "SelectSpeakerEvent" });
    }
    const turns = await scope.parallel(
      speakers.map((speaker) => (branch) => speaker.takeTurn(branch.at(`${turn}:${speaker.name}`))),
    );
    for (const [index, { batch, shared }] of turns.entries()) {
      for (const member of this.members) if (member !== speakers[index]) member.hear(shared);
      for (const message of batch) this.thread.push(message);
    }
    return turns.flatMap(({ batch }) => batch);
  }

  saveState(): JsonObject {
    const members = this.members.map((member) => [member.name, member.saveState()]);
    const manager = { ...this.manager.saveState(), message_thread: [...this.thread], current_turn: this.loadedTurns };
    return {
      type: "TeamState",
      version: STATE_VERSION,
      agent_states: Object.fromEntries([...members, [this.manager.name, manager]]),
    };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { agent_states } = reader.parse(teamStateSchema, state, this.name);
    const load = (name: string, use: (saved: unknown) => void): boolean =>
      reader.part(name, () => {
        const saved = getAt(agent_states, [name]);
        if (saved === undefined) throw reader.misfit(`Agent state for ${name} not found in the saved state.`);
        use(saved);
      });
    const misfits = this.members.filter((member) => !load(member.name, (saved) => member.loadState(saved, reader)));
    load(this.manager.name, (saved) => {
      const { message_thread, current_turn } = reader.parse(threadStateSchema, saved, this.manager.name);
      this.thread = message_thread;
      this.loadedTurns = current_turn;
      this.manager.loadState(saved, reader);
    });
    // A participant that is new to the session hears the conversation so far.
    for (const member of misfits) {
      member.reset();
      member.hear(this.thread.filter(isChatMessage));
    }
  }

  reset(): void {
    this.thread = [];
    this.loadedTurns = 0;
    this.manager.reset();
    for (const member of this.members) member.reset();
  }
}
