// Stop conditions that wait for an agent or a handoff which the team does not have.
import { getAt, type Path, setAt, textOf } from "@/lib/base/json";
import { type Component, isComponent, participantName } from "../component";
import { userProxyAgent } from "../kinds/agents/agents";
import { completeHandoff, handoffSchema } from "../kinds/agents/handoffs";
import {
  functionCallCondition,
  handoffCondition,
  sourceMatchCondition,
  textMessageCondition,
} from "../kinds/teams/conditions";
import { isKind, typeOf } from "../registry";
import { allComponents, mapComponents } from "../walk";
import { listAt, USER } from "./links/link-rules";
import { removeCondition } from "./stop-tree";

const CONDITION = ["config", "termination_condition"];

/** What a stop condition can wait for. `call` is a call of a handoff's tool. */
export interface Awaited {
  event: "turn" | "handoff" | "call";
  name: string;
  /** Where the name is written, from the team. */
  path: Path;
}

/** Whether each event can happen anywhere in this document. */
export function eventsIn(root: Component): (awaited: Awaited) => boolean {
  const members = allComponents(root).flatMap(({ component }) =>
    ["agent", "team"].includes(typeOf(component) ?? "agent") ? [component] : [],
  );
  const handoffs = members
    .flatMap(({ config }) => listAt(config, ["handoffs"]))
    .flatMap((handoff) => handoffSchema.safeParse(handoff).data ?? [])
    .map(completeHandoff);
  const people = members.filter((member) => isKind(member, userProxyAgent)).map(participantName);
  // A person who is handed the conversation hands it back.
  const handedBack = handoffs.some(({ target }) => people.includes(target)) ? members.map(participantName) : [];
  const names = {
    turn: new Set([USER, ...members.map(participantName)]),
    handoff: new Set([...handoffs.map(({ target }) => target), ...handedBack]),
    call: new Set(handoffs.map(({ name }) => name)),
  };
  return ({ event, name }) => names[event].has(name);
}

function awaitedBy(condition: Component, path: Path): Awaited[] {
  const named = (event: Awaited["event"], ...field: Path): Awaited[] => {
    const name = textOf(getAt(condition.config, field));
    return name ? [{ event, name, path: [...path, "config", ...field] }] : [];
  };
  if (isKind(condition, handoffCondition)) return named("handoff", "target");
  if (isKind(condition, textMessageCondition)) return named("turn", "source");
  if (isKind(condition, functionCallCondition)) return named("call", "function_name");
  if (!isKind(condition, sourceMatchCondition)) return [];
  return listAt(condition.config, ["sources"]).flatMap((_, index) => named("turn", "sources", index));
}

/** What the team's own stop conditions wait for. */
export function awaitedIn(team: Component): Awaited[] {
  const condition = getAt(team, CONDITION);
  return isComponent(condition)
    ? allComponents(condition).flatMap(({ component, path }) => awaitedBy(component, [...CONDITION, ...path]))
    : [];
}

/** Takes one name from a list of several, or else the whole condition. */
export function withoutAwaited(team: Component, { path }: Awaited): Component {
  if (listAt(team, path.slice(0, -1)).length > 1) return setAt(team, path, undefined);
  return removeCondition(team, path.slice(0, path.lastIndexOf("config")));
}

/** `after` without the stop conditions that could be met in `before` and no longer can. */
export function withoutLostStops(before: Component, after: Component): Component {
  const [could, can] = [eventsIn(before), eventsIn(after)];
  function prune(team: Component): Component {
    const lost = awaitedIn(team).find((awaited) => could(awaited) && !can(awaited));
    return lost ? prune(withoutAwaited(team, lost)) : team;
  }
  return mapComponents(after, prune);
}
