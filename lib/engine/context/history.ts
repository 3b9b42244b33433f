import { z } from "zod";
import type { JsonObject } from "@/lib/config/json";
import { type LlmMessage, llmMessageSchema } from "@/lib/config/messages";
import type { ModelContext } from "../contracts";
import type { StateReader } from "../state";

const stateSchema = z.object({ messages: z.array(llmMessageSchema).default([]) });

/** Keeps every message. `trim` decides only what the model sees. */
export class History implements ModelContext {
  private messages: LlmMessage[];

  constructor(
    initial: LlmMessage[] = [],
    private readonly trim: (messages: LlmMessage[]) => LlmMessage[] = (messages) => messages,
  ) {
    this.messages = [...initial];
  }

  add(message: LlmMessage): void {
    this.messages.push(message);
  }

  view(): LlmMessage[] {
    return this.trim([...this.messages]);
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
