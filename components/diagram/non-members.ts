import type { Component } from "@/lib/config/component";
import { linkRulesOf } from "@/lib/config/edit/links";
import { LEAD, memberNames, type TeamLink, USER } from "@/lib/config/edit/links/link-rules";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { type Appearance, iconOf, NEUTRAL_COLOR, PERSON } from "../parts/appearance";
import { speakerName } from "../parts/speaker-name";

/** What the canvas calls one end of a link. */
export function endTitle(team: Component, name: string): string {
  if (name === LEAD) return speakerName(MANAGER_NAMES[isKind(team, magenticOneTeam) ? "magenticOne" : "selector"]);
  return name === USER && !memberNames(team).includes(USER) ? "You" : name;
}

export function linkTitle(team: Component, { from, to, noun = linkRulesOf(team).noun }: TeamLink): string {
  return `${noun} from ${endTitle(team, from)} to ${endTitle(team, to)}`;
}

/** The appearance of a card that is no member. */
export function nonMemberAppearance(team: Component, name: string): Appearance {
  return name === USER ? PERSON : { icon: name === LEAD ? iconOf(team) : undefined, color: NEUTRAL_COLOR };
}
