// The message that a failed step leaves when an edge takes its error.
import type { ChatMessage } from "@/lib/protocol/messages";
import type { Scope } from "../scope";
import type { StepFailure } from "./step-failure";

const MARK = "teamwright_error";

export function emitStepError(step: string, { reason }: StepFailure, scope: Scope): ChatMessage {
  return scope.emit("error", { source: step, content: reason, metadata: { [MARK]: "true" }, type: "TextMessage" });
}

export function isStepError({ metadata }: ChatMessage): boolean {
  return metadata[MARK] === "true";
}
