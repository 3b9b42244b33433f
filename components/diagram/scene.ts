// What a canvas draws for a team: a card for each member, and the links between them.

import { formatPath, type Path } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import { updateAt } from "@/lib/config/edit/edits";
import { linkEnds, teamLinks } from "@/lib/config/edit/links";
import { LEAD, type TeamLink } from "@/lib/config/edit/links/link-rules";
import { membersOf } from "@/lib/config/edit/links/members";
import { guestPositionOf, positionOf, withGuestPosition, withPosition } from "@/lib/config/edit/positions";
import { graphTeam } from "@/lib/config/kinds/teams/teams";
import { isKind, typeOf } from "@/lib/config/registry";
import type { Placed } from "@/lib/config/walk";
import { arrange } from "./arrange";
import type { Box, Size } from "./geometry";
import { labelSizeOf, withRoomForLabels } from "./labels";
import { BUILDER_METRICS, freeSpot, MOST_AROUND_HUB, separated } from "./layout";
import { type Route, routed } from "./routes";

export interface Card {
  id: string;
  name: string;
  box: Box;
  /** Absent for the model that leads, and for someone outside the team. */
  member?: Placed;
}

export interface Arrow {
  link: TeamLink;
  /** The ids of its cards. */
  source: string;
  target: string;
  route: Route;
}

function unplacedCardsOf({ component, path }: Placed): Omit<Card, "box">[] {
  const placed = typeOf(component) === "agent" ? [{ component, path }] : membersOf(component, path);
  const members = placed.map((member) => ({
    id: formatPath(member.path),
    name: participantName(member.component),
    member,
  }));
  if (!members.length) return [];
  const known = new Set(members.map(({ name }) => name));
  const named = new Set([...linkEnds(component), ...teamLinks(component).flatMap(({ from, to }) => [from, to])]);
  const others = [...named].filter((name) => !known.has(name)).map((name) => ({ id: `nonMember:${name}`, name }));
  return others[0]?.name === LEAD ? [...others, ...members] : [...members, ...others];
}

/** `sizes` are the cards as the browser has measured them. Cards are laid out unless some have saved positions. */
export function cardsOf(canvasTeam: Placed, sizes: ReadonlyMap<string, Size>, metrics = BUILDER_METRICS): Card[] {
  const appearanceOf = unplacedCardsOf(canvasTeam).map((card) => ({
    card,
    name: card.name,
    size: sizes.get(card.id) ?? (card.member ? metrics.card : metrics.smallCard),
    saved: card.member ? positionOf(card.member.component) : guestPositionOf(canvasTeam.component, card.name),
  }));
  const taken = separated(appearanceOf.flatMap(({ saved, size }) => (saved ? [{ ...saved, ...size }] : [])));
  const boxes = taken.length
    ? [...taken]
    : appearanceOf.length
      ? arrange(canvasTeam.component, appearanceOf, metrics)
      : [];
  const isPinned = taken.length > 0;
  const cards = appearanceOf.map(({ card, size, saved }) => {
    const known = saved || !isPinned ? boxes.shift() : undefined;
    const box = known ?? freeSpot({ x: 0, y: 0, ...taken.at(-1), ...size }, taken);
    if (!known) taken.push(box);
    return { ...card, box: { ...box, x: Math.round(box.x), y: Math.round(box.y) } };
  });
  return isPinned && isKind(canvasTeam.component, graphTeam) ? spacedForRules(canvasTeam.component, cards) : cards;
}

/** A graph's cards get their places before its edges get their rules, which must be read on the right edge. */
function spacedForRules(team: Component, cards: Card[]): Card[] {
  const places = new Map(cards.map(({ name }, index) => [name, index]));
  const links = teamLinks(team).flatMap(({ from, to, label }) =>
    label ? [{ from: places.get(from) ?? -1, to: places.get(to) ?? -1, size: labelSizeOf(label) }] : [],
  );
  const boxes = withRoomForLabels(
    cards.map(({ box }) => box),
    links,
  );
  return cards.map((card, index) => ({ ...card, box: boxes[index] ?? card.box }));
}

export function arrowsOf(links: TeamLink[], cards: Card[]): Arrow[] {
  const named = new Map(cards.map((card) => [card.name, card]));
  const wanted = links.flatMap((link) => {
    const [from, to] = [named.get(link.from), named.get(link.to)];
    if (!from || !to) return [];
    return [{ link, source: from.id, target: to.id, from: from.box, to: to.box, labelSize: labelSizeOf(link.label) }];
  });
  const boxes = cards.map(({ box }) => box);
  return routed(wanted, boxes).map(({ link, source, target, route }) => ({ link, source, target, route }));
}

/** A link to each of very many candidates would hide the cards, so there only those in use are drawn. */
export function visibleArrows(arrows: Arrow[], isInUse: (link: TeamLink) => boolean): Arrow[] {
  return arrows.length > MOST_AROUND_HUB
    ? arrows.filter(({ link }) => link.from !== LEAD || link.path || isInUse(link))
    : arrows;
}

/** Saves every card's place, so that moving, adding or linking one does not shift the others. */
export function pinned(document: Component, canvasTeamPath: Path, cards: Card[]): Component {
  return cards.reduce(
    (result, { member, name, box }) =>
      member
        ? updateAt(result, member.path, (component) => withPosition(component, box))
        : updateAt(result, canvasTeamPath, (team) => withGuestPosition(team, name, box)),
    document,
  );
}
