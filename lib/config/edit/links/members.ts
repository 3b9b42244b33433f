import { type Path, setAt } from "@/lib/base/json";
import { type Component, isComponent, participantName } from "../../component";
import { childrenOf, type Placed } from "../../walk";

export function membersOf(team: Component, path: Path = []): Placed[] {
  return childrenOf(team, path).filter((child) => child.path.at(-2) === "participants");
}

export function memberNamed(team: Component, name: string, path: Path = []): Placed | undefined {
  return membersOf(team, path).find(({ component }) => participantName(component) === name);
}

/** The agent that does the work: the one inside any filters. */
export function unwrapped({ component, path }: Placed): Placed {
  const inner = component.config.wrapped_agent;
  return isComponent(inner)
    ? unwrapped({ component: inner, path: [...path, "config", "wrapped_agent"] })
    : { component, path };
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
