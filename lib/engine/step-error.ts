// The message that a failed step leaves when an edge takes its error.
import type { ChatMessage } from "@/lib/protocol/messages";
import { STEP_ERROR } from "@/lib/protocol/step-turns";
import { isStepFailure } from "./agents/step-failure";
import type { Scope } from "./scope";

const MARK = "teamwright_error";

/** Throws any error that is not a step's failure. */
export function emitStepError(step: string, error: unknown, scope: Scope): ChatMessage {
  if (!isStepFailure(error)) throw error;
  return scope.emit(STEP_ERROR, {
    source: step,
    content: error.reason,
    metadata: { [MARK]: "true" },
    type: "TextMessage",
  });
}

export function isStepError({ metadata }: ChatMessage): boolean {
  return metadata[MARK] === "true";
}
