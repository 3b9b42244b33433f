// A team built from blank gives each agent one turn until its author says when it stops. With no limit, its first test
// would have a lone agent talk to itself up to the cap, on a key that may be paid for.

import { setAt } from "@/lib/base/json";
import { type Component, componentsIn, extensionOf, withExtension } from "../component";
import { roundRobinTeam } from "../kinds/teams/teams";
import { isKind } from "../registry";

/** The turns in one round, if the team takes turns and has no stop condition. */
function roundOf(team: Component): number | undefined {
  const { participants, termination_condition } = team.config;
  return isKind(team, roundRobinTeam) && !termination_condition ? componentsIn(participants).length : undefined;
}

function isMarked(team: Component): boolean {
  return extensionOf(team).one_round === true;
}

/** `after` with a turn limit that follows its agents. A limit that the user wrote is never changed. */
export function keepingOneRound(before: Component, after: Component): Component {
  const limit = before.config.max_turns;
  const wasBlank = roundOf(before) === 0 && limit === undefined;
  const needsNothing = isMarked(after) ? roundOf(after) === after.config.max_turns : !wasBlank;
  if (needsNothing) return after;
  const follows = (wasBlank || roundOf(before) === limit) && after.config.max_turns === limit;
  if (!follows) return withExtension(after, { one_round: undefined });
  const turns = roundOf(after) || undefined;
  return withExtension(setAt(after, ["config", "max_turns"], turns), { one_round: turns ? true : undefined });
}
