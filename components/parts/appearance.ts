// How a component looks wherever it is shown, so that the canvas, the chat and the timeline agree.

import type { Path } from "@/lib/base/json";
import { type Component, classNameOf, participantName, teamName } from "@/lib/config/component";
import { isParticipant, parentPath } from "@/lib/config/edit/edits";
import { userProxyAgent } from "@/lib/config/kinds/agents/agents";
import { isEnding } from "@/lib/config/kinds/agents/fail";
import { shortNameOf } from "@/lib/config/part-name";
import { findKind, isKind, typeOf } from "@/lib/config/registry";
import { allComponents, componentAt } from "@/lib/config/walk";

const AGENT_COLORS = 8;

export interface Appearance {
  icon: string | undefined;
  color: string;
}

export const PERSON: Appearance = { icon: "user", color: "var(--person)" };
export const NEUTRAL_COLOR = "var(--muted)";

export function kindLabel(component: Component): string {
  return findKind(component.provider)?.label ?? classNameOf(component.provider);
}

export function iconOf(component: Component): string | undefined {
  return findKind(component.provider)?.icon;
}

/** What a team or an agent goes by in its document. A team inside an agent or a tool has the name of that. */
export function canvasTitle(root: Component, path: Path): string {
  if (!path.length) return teamName(root);
  const isHeld = path.at(-1) === "team" || path.at(-1) === "member";
  return shortNameOf(componentAt(root, isHeld ? parentPath(path) : path) ?? root);
}

/** The components that lead to this one, such as `clerk › look_up`. Empty for the root. */
export function trailTo(root: Component, path: Path): string {
  const component = path.length ? componentAt(root, path) : undefined;
  return component ? [trailTo(root, parentPath(path)), shortNameOf(component)].filter(Boolean).join(" › ") : "";
}

export type AppearanceLookup = (name: string) => Appearance;

/** Agents take the colours in the order of the document. People share one, and a team's manager has none. */
export function appearancesOf(root: Component | undefined): AppearanceLookup {
  const appearances = new Map<string, Appearance>([["user", PERSON]]);
  const members = (root ? allComponents(root) : []).filter(({ component, path }) =>
    path.length ? isParticipant(component) : typeOf(component) === "agent",
  );
  let next = 0;
  for (const { component } of members) {
    const name = participantName(component);
    if (appearances.has(name)) continue;
    const icon = iconOf(component);
    if (isKind(component, userProxyAgent)) appearances.set(name, PERSON);
    else if (isEnding(component)) appearances.set(name, { icon, color: "var(--danger)" });
    else appearances.set(name, { icon, color: `var(--agent-${next++ % AGENT_COLORS})` });
  }
  return (name) => appearances.get(name) ?? { icon: "bot", color: NEUTRAL_COLOR };
}
