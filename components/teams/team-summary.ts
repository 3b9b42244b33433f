import { type Component, componentsIn, participantName, teamName } from "@/lib/config/component";
import { typeOf } from "@/lib/config/registry";
import { castOf, iconOf, kindLabel, type Look } from "./appearance";

export interface TeamSummary {
  id: string;
  name: string;
  kind: string;
  icon: string | undefined;
  members: (Look & { name: string })[];
  updatedAt: number;
}

export function membersOf(component: Component): TeamSummary["members"] {
  const cast = castOf(component);
  const members = typeOf(component) === "agent" ? [component] : componentsIn(component.config.participants);
  return [...new Set(members.map(participantName))].map((name) => ({ name, ...cast(name) }));
}

export function summariseTeam({
  id,
  component,
  updatedAt,
}: {
  id: string;
  component: Component;
  updatedAt: number;
}): TeamSummary {
  return {
    id,
    name: teamName(component),
    kind: kindLabel(component),
    icon: iconOf(component),
    members: membersOf(component),
    updatedAt,
  };
}
