import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { type ChatMessage, chatMessageSchema, isChatMessage, type Message } from "@/lib/protocol/messages";
import { messageListOf } from "../context/message-list";
import type { Participant, Stateful, Team } from "../contracts";
import { loadParticipant } from "../load-participant";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { isUnfinished } from "../unfinished";

export interface Turn {
  speaker: Member;
  /** What joins the thread, and what the stop condition sees. */
  batch: Message[];
  /** What the other participants hear. */
  shared: ChatMessage[];
}

const stateSchema = z.object({
  agent_state: z.unknown().default({}),
  message_buffer: messageListOf(chatMessageSchema),
});

/** With nothing new to hear, as when it is chosen twice in a row, the team resumes. */
export function runInnerTeam(team: Team, task: ChatMessage[], scope: Scope): Promise<string> {
  if (!("repeatsTask" in team && team.repeatsTask)) return team.run(task, scope);
  const repeated = task.map((message, index) => {
    const { id: _id, created_at: _time, ...draft } = message;
    return isUnfinished(message) ? message : scope.emit(`task${index}`, draft);
  });
  return team.run(repeated as ChatMessage[], scope);
}

/** A participant with the messages that it has yet to see. */
export class Member implements Stateful {
  private buffer: ChatMessage[] = [];

  constructor(readonly participant: Participant) {}

  get name(): string {
    return this.participant.name;
  }

  hear(messages: ChatMessage[]): void {
    this.buffer = this.buffer.concat(messages);
  }

  async takeTurn(scope: Scope): Promise<Turn> {
    const { participant, buffer } = this;
    this.buffer = [];
    if (participant.role === "team") {
      const [, batch] = await scope.gather((inner) => runInnerTeam(participant, buffer, inner));
      const shared = batch.filter(isChatMessage);
      for (const last of shared.slice(-1)) scope.noteSaid(this.name, last);
      return { speaker: this, batch, shared };
    }
    const { message, inner } = await participant.respond(buffer, scope);
    scope.noteSaid(this.name, message);
    return { speaker: this, batch: [...inner, message], shared: [message] };
  }

  saveState(): JsonObject {
    const agent_state = this.participant.saveState();
    return { type: "ChatAgentContainerState", version: STATE_VERSION, agent_state, message_buffer: this.buffer };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { agent_state, message_buffer } = reader.parse(stateSchema, state, this.name);
    loadParticipant(this.participant, agent_state, reader);
    this.buffer = message_buffer;
  }

  reset(): void {
    this.buffer = [];
    this.participant.reset();
  }
}
