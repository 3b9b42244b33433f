import { type Path, setAt } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { type Component, isComponent, participantName } from "../../component";
import { isEnding } from "../../kinds/agents/fail";
import { childrenOf, type Placed } from "../../walk";

export function membersOf(team: Component, path: Path = []): Placed[] {
  return childrenOf(team, path).filter((child) => child.path.at(-2) === "participants");
}

export function memberNamed(team: Component, name: string, path: Path = []): Placed | undefined {
  return membersOf(team, path).find(({ component }) => participantName(component) === name);
}

const failingEndsOf = memoizeByObject(
  (team: Component) =>
    new Set(membersOf(team).flatMap(({ component }) => (isEnding(component) ? participantName(component) : []))),
);

export function isFailingEnd(team: Component, name: string): boolean {
  return failingEndsOf(team).has(name);
}

export function whyNotFromEnding(team: Component, from: string): string | undefined {
  return isFailingEnd(team, from) ? `${from} ends the run, so nothing comes after it.` : undefined;
}

/** The agent that does the work: the one inside any filters. */
export function unwrapped({ component, path }: Placed): Placed {
  const inner = component.config.wrapped_agent;
  return isComponent(inner)
    ? unwrapped({ component: inner, path: [...path, "config", "wrapped_agent"] })
    : { component, path };
}

/** The agent or team of which a for-each gives each item a copy. */
export function copiedMemberOf(placed: Placed): Placed | undefined {
  const { component, path } = unwrapped(placed);
  return childrenOf(component, path).find((child) => child.path.at(-1) === "member");
}

/** Puts a member right after another, or first. */
export function placeAfter(team: Component, name: string, after?: string): Component {
  const moved = memberNamed(team, name);
  if (!moved) return team;
  const rest = setAt(team, moved.path, undefined);
  const index = after === undefined ? 0 : Number(memberNamed(rest, after)?.path.at(-1) ?? -1) + 1;
  const others = Array.isArray(rest.config.participants) ? rest.config.participants : [];
  return setAt(rest, ["config", "participants"], others.toSpliced(index, 0, moved.component));
}
