import type { RuleDecision } from "@/lib/protocol/run-events";
import type { Scope } from "../../scope";

/**
 * `scope` is the place of the manager in a turn. The key depends on the outcome, so that a fork whose changed rules decide
 * otherwise stores its own decision.
 */
export function noteDecision(scope: Scope, name: string, decision: Omit<RuleDecision, "place">): void {
  const place = scope.key("").split("/").slice(0, -2).join("/");
  const outcome = scope.effects.idAt(JSON.stringify([decision.next, decision.tried.map(({ matched }) => matched)]));
  scope.effects.noteDecision(scope.key(`${name}-${outcome.slice(0, 8)}`), { ...decision, place });
}
