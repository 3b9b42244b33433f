import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";

const PLAIN_NAMES = new Map([
  ["user", "You"],
  [MANAGER_NAMES.selector, "Picker"],
  [MANAGER_NAMES.magenticOne, "Lead"],
  [MANAGER_NAMES.graph, "Graph"],
]);

/** An agent's name, short enough for a row of the chart or a card where AutoGen's is not. */
export function speakerName(agent: string): string {
  return PLAIN_NAMES.get(agent) ?? agent;
}
