import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { type LlmMessage, llmMessageSchema } from "@/lib/protocol/messages";
import type { ModelContext } from "../contracts";
import type { StateReader } from "../state";
import { messageListOf } from "./message-list";
import { mend, withoutUnpaired } from "./pairing";

const stateSchema = z.object({ messages: messageListOf(llmMessageSchema) });

/** Chooses messages, in their order, and may add some of its own. It need not keep tool calls with their results. */
export type Trim = (messages: LlmMessage[]) => LlmMessage[];

interface ViewRules {
  /** Rewrites messages, one for one. */
  edit?(messages: LlmMessage[]): LlmMessage[];
  trim?: Trim;
}

/** Keeps every message. The rules decide only what the model sees. */
export class History implements ModelContext {
  private messages: LlmMessage[] = [];

  constructor(
    initial: LlmMessage[] = [],
    private readonly rules: ViewRules = {},
  ) {
    for (const message of initial) this.add(message);
  }

  add(message: LlmMessage): void {
    // A copy, because views tell messages apart by identity and the same one may arrive twice.
    this.messages.push({ ...message });
  }

  remove(test: (message: LlmMessage) => boolean): void {
    this.messages = this.messages.filter((message) => !test(message));
  }

  all(): readonly LlmMessage[] {
    return this.messages;
  }

  view(): LlmMessage[] {
    const { edit, trim } = this.rules;
    const history = withoutUnpaired(edit?.(this.messages) ?? this.messages);
    return trim ? mend(trim(history), history) : history;
  }

  saveState(): JsonObject {
    return { messages: [...this.messages] };
  }

  loadState(state: unknown, reader: StateReader): void {
    this.messages = reader.parse(stateSchema, state, "a model context").messages;
  }

  reset(): void {
    this.messages = [];
  }
}
