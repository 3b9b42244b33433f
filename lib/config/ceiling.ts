// The limit on model calls that ends a run whose team has nothing else that is sure to. Pages use it too.
import { type Budget, budgetOf, DEFAULT_CEILING } from "./budget";
import { type Component, componentsIn } from "./component";
import { findCycle, graphSchema, linksOf } from "./graph";
import { allCondition, anyCondition, maxMessagesCondition } from "./kinds/teams/conditions";
import { graphTeam, magenticOneTeam } from "./kinds/teams/teams";
import { isKind, typeOf } from "./registry";
import { allComponents } from "./walk";

export interface Ceiling {
  /** The most model calls in one run, by every agent, inner team and manager together. */
  calls: number;
  /** The user has not set `teamwright.budget.max_model_calls`. */
  isDefault: boolean;
}

/** Whether the condition is met after some number of messages, whatever they say. */
function limitsMessages(condition: Component): boolean {
  const children = componentsIn(condition.config.conditions);
  if (isKind(condition, anyCondition)) return children.some(limitsMessages);
  if (isKind(condition, allCondition)) return children.every(limitsMessages);
  return isKind(condition, maxMessagesCondition);
}

function hasOwnLimit(team: Component): boolean {
  const { max_turns, termination_condition, graph } = team.config;
  if (max_turns !== undefined && max_turns !== null) return true;
  // A lead that is stuck plans again and again, and no stop condition is asked between plans.
  if (isKind(team, magenticOneTeam)) return false;
  if (componentsIn(termination_condition).some(limitsMessages)) return true;
  const steps = isKind(team, graphTeam) && graphSchema.safeParse(graph).data;
  return steps ? !findCycle(linksOf(steps)) : false;
}

/** Whether the document holds a team, at any depth, that has no limit of its own on turns or messages. */
export function lacksLimit(root: Component): boolean {
  return allComponents(root).some(({ component }) => typeOf(component) === "team" && !hasOwnLimit(component));
}

/** The ceiling on a run of the outermost team, as the user wrote that team. Undefined if its own limits are enough. */
export function ceilingOf(root: Component, override?: Budget): Ceiling | undefined {
  const own = budgetOf(root, override).max_model_calls;
  if (own) return { calls: own, isDefault: false };
  return lacksLimit(root) ? { calls: DEFAULT_CEILING, isDefault: true } : undefined;
}
