import type { Json, JsonObject } from "@/lib/base/json";
import { type ChatMessage, isStructuredMessage } from "@/lib/protocol/messages";
import { modelText } from "./message-text";

/** A message as a template reads it: its text, or the content of a structured one. */
export function templateValueOf(message: ChatMessage): Json {
  return isStructuredMessage(message) ? message.content : modelText(message);
}

/** What each participant said last. A branch sees what was said before it began, and what it says itself. */
export class LastMessages {
  private readonly own = new Map<string, Json>();

  constructor(private readonly outer?: LastMessages) {}

  set(name: string, value: Json): void {
    this.own.set(name, value);
  }

  /** Takes over what a branch has said, once it has ended. */
  join(branch: LastMessages): void {
    for (const [name, value] of branch.own) this.own.set(name, value);
  }

  all(): JsonObject {
    return { ...this.outer?.all(), ...Object.fromEntries(this.own) };
  }
}
