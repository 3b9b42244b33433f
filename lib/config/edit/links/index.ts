// A team's logic as links between names, read and edited in the same way for every kind of team.
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "../../component";
import type { Kind } from "../../kind";
import { graphTeam, magenticOneTeam, roundRobinTeam, selectorTeam, swarmTeam } from "../../kinds/teams/teams";
import { findKind } from "../../registry";
import { candidateWiring } from "./candidates";
import { graphWiring } from "./graph-edges";
import { handoffWiring } from "./handoffs";
import { turnWiring } from "./turns";
import { LEAD, memberNames, type Refusal, type TeamLink, type Wiring } from "./wiring";

const WIRINGS = new Map<Kind | undefined, Wiring>([
  [roundRobinTeam, turnWiring],
  [selectorTeam, candidateWiring],
  [magenticOneTeam, candidateWiring],
  [swarmTeam, handoffWiring],
  [graphTeam, graphWiring],
]);

const NO_WIRING: Wiring = {
  shape: "ring",
  noun: "Link",
  links: () => [],
  starts: () => [],
  whyNotFrom: () => "There is no order to draw here; choose a kind of team that has one.",
  connect: (team) => team,
};

export function wiringOf(team: Component): Wiring {
  return WIRINGS.get(findKind(team.provider)) ?? NO_WIRING;
}

/** The id of the first link between these two. */
export function linkId(from: string, to: string): string {
  return `${from}>${to}`;
}

export const teamLinks = memoizeByObject((team: Component): TeamLink[] => {
  const counts = new Map<string, number>();
  return wiringOf(team)
    .links(team)
    .map((link) => {
      const id = linkId(link.from, link.to);
      const count = counts.get(id) ?? 0;
      counts.set(id, count + 1);
      return { ...link, id: count ? `${id}#${count}` : id };
    });
});

/** Everyone whom a link could name. */
export function linkEnds(team: Component): string[] {
  const { shape, guests = [] } = wiringOf(team);
  return [...new Set([...(shape === "hub" ? [LEAD] : []), ...memberNames(team), ...guests])];
}

export function whyNotLink(team: Component, from: string, to: string): string | undefined {
  const wiring = wiringOf(team);
  const ends = linkEnds(team);
  const stranger = [from, to].find((name) => !ends.includes(name));
  if (stranger !== undefined) return `${stranger} is not in this team; add that agent first.`;
  const reason = wiring.whyNotFrom?.(team, from) ?? wiring.whyNot?.(team, from, to);
  if (reason || !teamLinks(team).some(({ id }) => id === linkId(from, to))) return reason;
  return from === LEAD
    ? `${to} is a candidate already; draw to an empty place to add another.`
    : `${from} leads to ${to} already.`;
}

export function connect(team: Component, from: string, to: string): { team: Component } | Refusal {
  const refusal = whyNotLink(team, from, to);
  return refusal ? { refusal } : { team: wiringOf(team).connect(team, from, to) };
}
