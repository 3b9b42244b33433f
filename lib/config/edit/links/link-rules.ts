import { getAt, type Json, type Path } from "@/lib/base/json";
import { type Component, componentsIn, participantName } from "../../component";
import type { Activation } from "../../graph";

/** Stands for the model that picks or leads, where a link has a name. No valid agent has this one. */
export const LEAD = "(lead)";
/** The target of a handoff to the person who set the task. */
export const USER = "user";

/** An edge of a team's logic, between two names. Either may be someone who is not in the team. */
export interface TeamLink {
  /** Unique in its team. */
  id: string;
  from: string;
  to: string;
  /** Where it is written, from the team. Absent for one that follows from who is in the team. */
  path?: Path;
  /** A handoff's description, or what decides an edge or a rule, in words. */
  label?: string | undefined;
  /** What it is called, where its team has links of two sorts. */
  noun?: string;
  /** It leads back to an earlier speaker. */
  isReturn?: boolean;
}

/** What a step with several edges into it waits for. `branch` is all of the edges on the branches that were taken. */
export type Wait = Activation | "branch";

export interface Refusal {
  refusal: string;
}

/** How one kind of team keeps its links. It reads the config as written, so that a team with errors is drawn too. */
export interface LinkRules {
  shape: "ring" | "hub" | "flow";
  /** What a link is called. */
  noun: string;
  /** Those who can be linked to without being in the team. */
  guests?: string[];
  links(team: Component): Omit<TeamLink, "id">[];
  /** Who speaks first. */
  starts(team: Component): string[];
  /** Why no link can leave `from`. */
  whyNotFrom?(team: Component, from: string): string | undefined;
  /** Why this new link cannot be. */
  whyNot?(team: Component, from: string, to: string): string | undefined;
  connect(team: Component, from: string, to: string): Component;
  /** For a link that has a `path`. Any other cannot go while both of its ends stay. */
  disconnect?(team: Component, link: TeamLink): Component;
  startWith?(team: Component, name: string): Component;
  /** What each member with several links into it waits for. */
  joins?(team: Component): Map<string, Wait>;
  /** Makes room for a new member. */
  admit?(team: Component, name: string): Component;
  /** Drops what still names a member who has left. */
  forget?(team: Component, name: string): Component;
}

export function listAt(root: Json | undefined, path: Path): Json[] {
  const value = getAt(root, path);
  return Array.isArray(value) ? value : [];
}

export function memberNames(team: Component): string[] {
  return componentsIn(team.config.participants).map(participantName);
}
