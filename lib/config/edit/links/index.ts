// A team's logic as links between names, read and edited in the same way for every kind of team.
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "../../component";
import type { Kind } from "../../kind";
import { graphTeam, magenticOneTeam, roundRobinTeam, selectorTeam, swarmTeam } from "../../kinds/teams/teams";
import { findKind } from "../../registry";
import { candidateLinkRules } from "./candidates";
import { graphLinkRules } from "./graph-edges";
import { handoffLinkRules } from "./handoffs";
import { LEAD, type LinkRules, memberNames, type Refusal, type TeamLink } from "./link-rules";
import { speakerLinkRules } from "./speakers";
import { turnLinkRules } from "./turns";

const LINK_RULES = new Map<Kind | undefined, LinkRules>([
  [roundRobinTeam, turnLinkRules],
  [selectorTeam, speakerLinkRules],
  [magenticOneTeam, candidateLinkRules],
  [swarmTeam, handoffLinkRules],
  [graphTeam, graphLinkRules],
]);

const NO_LINK_RULES: LinkRules = {
  shape: "ring",
  noun: "Link",
  links: () => [],
  starts: () => [],
  whyNotFrom: () => "There is no order to draw here; choose a kind of team that has one.",
  connect: (team) => team,
};

export function linkRulesOf(team: Component): LinkRules {
  return LINK_RULES.get(findKind(team.provider)) ?? NO_LINK_RULES;
}

/** The id of the first link between these two. */
export function linkId(from: string, to: string): string {
  return `${from}>${to}`;
}

export const teamLinks = memoizeByObject((team: Component): TeamLink[] => {
  const counts = new Map<string, number>();
  return linkRulesOf(team)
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
  const { shape, guests = [] } = linkRulesOf(team);
  return [...new Set([...(shape === "hub" ? [LEAD] : []), ...memberNames(team), ...guests])];
}

export function whyNotLink(team: Component, from: string, to: string): string | undefined {
  const linkRules = linkRulesOf(team);
  const ends = linkEnds(team);
  const unknownName = [from, to].find((name) => !ends.includes(name));
  if (unknownName !== undefined) return `${unknownName} is not in this team; add that agent first.`;
  const reason = linkRules.whyNotFrom?.(team, from) ?? linkRules.whyNot?.(team, from, to);
  if (reason || !teamLinks(team).some(({ id }) => id === linkId(from, to))) return reason;
  return from === LEAD
    ? `${to} is a candidate already; draw to an empty place to add another.`
    : `${from} leads to ${to} already.`;
}

export function connect(team: Component, from: string, to: string): { team: Component } | Refusal {
  const refusal = whyNotLink(team, from, to);
  return refusal ? { refusal } : { team: linkRulesOf(team).connect(team, from, to) };
}
