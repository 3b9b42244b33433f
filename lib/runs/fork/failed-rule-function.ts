import type { Entry } from "@/db/runs/entries";
import type { Failure } from "@/lib/base/errors";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { FUNCTION_FAILURE } from "@/lib/engine/teams/rules/rule-function";

const PLACES = [MANAGER_NAMES.graph, MANAGER_NAMES.selector].map((name) => `:${name}/`);

/** The call of the rule function whose answer or crash failed the run. A manager calls no other tool. */
export function failedFunctionEntries(entries: Entry[], error: Failure): Entry[] {
  if (!error.message.includes(FUNCTION_FAILURE)) return [];
  const last = entries.findLast(
    ({ key, event }) => event?.type === "ToolCallFinished" && PLACES.some((place) => key.includes(place)),
  );
  const place = last?.key.slice(0, last.key.lastIndexOf("/") + 1);
  return place ? entries.filter(({ key }) => key.startsWith(place)) : [];
}
