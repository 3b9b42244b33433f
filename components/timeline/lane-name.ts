import { MANAGER_NAMES } from "@/lib/config/kinds/team-basics";

const PLAIN_NAMES = new Map([
  ["user", "You"],
  [MANAGER_NAMES.selector, "Selector"],
  [MANAGER_NAMES.magenticOne, "Orchestrator"],
]);

/** An agent's name, short enough for a lane where AutoGen's is not. */
export function laneName(agent: string): string {
  return PLAIN_NAMES.get(agent) ?? agent;
}
