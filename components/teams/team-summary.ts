import type { ItemOf } from "@/lib/api/types";
import { type Component, componentsIn, participantName, teamName } from "@/lib/config/component";
import { scriptedTaskOf } from "@/lib/config/connections/connect-model";
import { typeOf } from "@/lib/config/registry";
import type { Template } from "@/lib/config/templates/parts";
import { type Appearance, appearancesOf, iconOf, kindLabel } from "../parts/appearance";
import { type Shape, shapeOf } from "./team-shape";

export interface TeamSummary {
  id: string;
  name: string;
  /** A damaged team has none. */
  kind: string | undefined;
  icon: string | undefined;
  members: (Appearance & { name: string })[];
  updatedAt: string;
  deletedAt: string | null;
}

export interface TemplateSummary {
  id: string;
  name: string;
  summary: string;
  shape: Shape;
  /** It can be tried with no model. */
  isScripted: boolean;
}

export function membersOf(component: Component): TeamSummary["members"] {
  const appearanceOf = appearancesOf(component);
  const members = typeOf(component) === "agent" ? [component] : componentsIn(component.config.participants);
  return [...new Set(members.map(participantName))].map((name) => ({ name, ...appearanceOf(name) }));
}

export function summariseTeam({ id, name, outline, updatedAt, deletedAt }: ItemOf<"listTeamOutlines">): TeamSummary {
  return {
    id,
    name,
    kind: outline && kindLabel(outline),
    icon: outline && iconOf(outline),
    members: outline ? membersOf(outline) : [],
    updatedAt,
    deletedAt,
  };
}

export function summariseTemplate({ id, summary, component }: Template): TemplateSummary {
  const isScripted = scriptedTaskOf(component) !== undefined;
  return { id, name: teamName(component), summary, shape: shapeOf(component), isScripted };
}
