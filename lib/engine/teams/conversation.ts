import type { ChatMessage, Message } from "@/lib/protocol/messages";
import type { Scope } from "../scope";
import { emitStepError } from "../step-error";
import type { Member, Turn } from "./member";

export interface Speakers {
  speakers: Member[];
  /** Whether this step's failure becomes its message, where it would otherwise end the run. */
  takesErrorOf?(name: string): boolean;
}

/** A team's members and the thread of what they have said. */
export class Conversation {
  thread: Message[] = [];
  private readonly byName: Map<string, Member>;

  constructor(readonly members: [Member, ...Member[]]) {
    this.byName = new Map(members.map((member) => [member.name, member]));
  }

  get names(): string[] {
    return [...this.byName.keys()];
  }

  /** One `name: description` line for each member, for a model that chooses among them. */
  get roles(): string {
    const lines = this.members.map(({ name, participant }) => `${name}: ${participant.description}`);
    return lines.map((line) => line.replace(/\s+/g, " ").trim()).join("\n");
  }

  find(name: string): Member | undefined {
    return this.byName.get(name);
  }

  /** Says something that every member hears. */
  post(messages: ChatMessage[]): void {
    for (const member of this.members) member.hear(messages);
    for (const message of messages) this.thread.push(message);
  }

  /**
   * The speakers talk at once, so none hears another until all have ended. One who is named twice talks twice in a
   * row. Their turns join the thread in the order given.
   */
  async speak({ speakers, takesErrorOf }: Speakers, turn: number, scope: Scope): Promise<Turn[]> {
    const branches = [...new Set(speakers)].map((speaker) => async (branch: Scope) => {
      const place = branch.at(`${turn}:${speaker.name}`);
      const turns: Turn[] = [];
      for (const repeat of speakers.filter((other) => other === speaker).keys()) {
        const own = repeat ? place.at(`again${repeat}`) : place;
        try {
          turns.push(await speaker.takeTurn(own));
        } catch (error) {
          if (!takesErrorOf?.(speaker.name)) throw error;
          const message = emitStepError(speaker.name, error, own);
          turns.push({ speaker, batch: [message], shared: [message] });
        }
      }
      return turns;
    });
    const turns = (await scope.parallel(branches)).flat();
    for (const { speaker, batch, shared } of turns) {
      for (const member of this.members) if (member !== speaker) member.hear(shared);
      for (const message of batch) this.thread.push(message);
    }
    return turns;
  }

  /** Leaves in the thread only what the members heard of these turns: no events, and no talk of agents used as tools. */
  dropUnshared(turns: Turn[]): void {
    const unshared = new Set(
      turns.flatMap(({ batch, shared }) => batch.filter((item) => !shared.some((heard) => heard === item))),
    );
    this.thread = this.thread.filter((message) => !unshared.has(message));
  }

  reset(): void {
    this.thread = [];
    for (const member of this.members) member.reset();
  }
}
