// Python has no failing end, and loads a graph that has a step without an agent. So an export leaves only the step.
import { getAt, type Json, setAt } from "@/lib/base/json";
import { type Component, extensionOf, isComponent, participantName, withExtension } from "../component";
import { isEnding } from "../kinds/agents/fail";

/** Moves them under the `teamwright` key. */
export function setEndingsAside(team: Component, warn: (text: string) => void): Component {
  const { participants } = team.config;
  if (!Array.isArray(participants)) return team;
  const isOne = (member: Json): member is Component => isComponent(member) && isEnding(member);
  const endings = participants.flatMap((ending, index) => (isOne(ending) ? [{ index, ending }] : []));
  if (!endings.length) return team;
  for (const { ending } of endings) {
    warn(`Python has no failing end, so “${participantName(ending)}” is left out, and no run fails with its message.`);
  }
  const others = participants.filter((member) => !isOne(member));
  return withExtension(setAt(team, ["config", "participants"], others), { endings });
}

/** Puts them back on import. */
export function restoreEndings(team: Component): Component {
  const [{ endings }, { participants }] = [extensionOf(team), team.config];
  if (!Array.isArray(endings) || !Array.isArray(participants)) return team;
  const all = [...participants];
  for (const entry of endings) {
    const ending = getAt(entry, ["ending"]);
    if (isComponent(ending)) all.splice(Number(getAt(entry, ["index"])), 0, ending);
  }
  return withExtension(setAt(team, ["config", "participants"], all), { endings: undefined });
}
