import type { Component } from "@/lib/config/component";
import type { Answer } from "@/lib/protocol/run-events";
import type { ToolInvocation } from "../contracts";
import type { Scope } from "../scope";

interface CallQuestion {
  kind: "approval" | "result";
  tool?: Component | undefined;
  timeoutSeconds?: number | undefined;
}

/** Waits for a person, or the program that started the run, to answer about one call. */
export function askAbout(
  invocation: ToolInvocation,
  scope: Scope,
  { kind, tool, timeoutSeconds }: CallQuestion,
): Promise<Answer> {
  const { agent, call, bound } = invocation;
  const key = scope.key(kind);
  const question = {
    kind,
    tool: { name: call.name, call_id: call.id, arguments: invocation.arguments, ...(bound && { bound }) },
  };
  return scope.effects.askHuman(
    { key, agent, requestId: scope.effects.idAt(key), question, tool, timeoutSeconds },
    scope.signal,
  );
}
