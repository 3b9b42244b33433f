import type { Component } from "@/lib/config/component";
import { linkRulesOf, teamLinks } from "@/lib/config/edit/links";
import type { Box, Point, Size } from "./geometry";
import { labelSizeOf } from "./labels";
import { flowLayout, hubLayout, type Metrics, type Pair, ringLayout } from "./layout";

type Named = { name: string; size: Size };

/** How many links each name is from a start. One that no start leads to counts as a start itself. */
function depthsOf(team: Component, names: string[]): Map<string, number> {
  const depths = new Map<string, number>();
  for (const root of [...linkRulesOf(team).starts(team), ...names]) {
    if (depths.has(root)) continue;
    const reached = new Map([[root, 0]]);
    for (const [name, depth] of reached) {
      depths.set(name, depth);
      for (const { from, to } of teamLinks(team)) {
        if (from === name && !depths.has(to) && !reached.has(to)) reached.set(to, depth + 1);
      }
    }
  }
  return depths;
}

/**
 * A graph is layered by all of its forward edges. Handoffs often go every way, so only those that lead away from the
 * start count, and a card that is no member comes last.
 */
function inLayers(team: Component, cards: Named[], metrics: Metrics): Box[] {
  const { guests: nonMembers } = linkRulesOf(team);
  const depths = depthsOf(
    team,
    cards.map(({ name }) => name),
  );
  const reached = [...depths.keys()];
  const rankOf = ({ name }: Named): number => (nonMembers?.includes(name) ? reached.length : reached.indexOf(name));
  const ordered = cards.toSorted((one, other) => rankOf(one) - rankOf(other));
  const indexOf = (name: string): number => ordered.findIndex((card) => card.name === name);
  const links = teamLinks(team);
  const pairs = links
    .filter(({ from, to, isReturn }) => from !== to && !isReturn)
    .filter(({ from, to }) => !nonMembers || nonMembers.includes(to) || (depths.get(to) ?? 0) > (depths.get(from) ?? 0))
    .map(({ from, to }): Pair => [indexOf(from), indexOf(to)]);
  const last = ordered.length - 1;
  if (nonMembers && pairs.length && !pairs.flat().includes(last)) pairs.push([last - 1, last]);
  const boxes = flowLayout(
    ordered.map(({ size }) => size),
    pairs,
    metrics,
  );
  return cards.flatMap((card) => boxes[ordered.indexOf(card)] ?? []);
}

/** It has room for the words on every link. */
function gapFor(team: Component, { gap, aroundLabel }: Metrics): Point {
  return teamLinks(team).reduce((least, { label }) => {
    const { width, height } = labelSizeOf(label);
    return label
      ? { x: Math.max(least.x, width + aroundLabel.x), y: Math.max(least.y, height + aroundLabel.y) }
      : least;
  }, gap);
}

/** A place for each of a team's cards, in the shape of its logic. */
export function arrange(team: Component, cards: Named[], usual: Metrics): Box[] {
  const metrics = { ...usual, gap: gapFor(team, usual) };
  const { shape } = linkRulesOf(team);
  if (shape === "flow") return inLayers(team, cards, metrics);
  return (shape === "hub" ? hubLayout : ringLayout)(
    cards.map(({ size }) => size),
    metrics,
  );
}
