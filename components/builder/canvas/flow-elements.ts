// A scene as React Flow's nodes and edges.
import { type Node, type NodeHandle, Position } from "@xyflow/react";
import { useMemo, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { linkRulesOf } from "@/lib/config/edit/links";
import { LEAD } from "@/lib/config/edit/links/link-rules";
import { type Activity, stateOf } from "../../diagram/activity";
import { type Box, boundsOf, type Size } from "../../diagram/geometry";
import type { Arrow, Card } from "../../diagram/scene";
import type { CardFacts } from "./card-shell";
import type { LinkEdgeType } from "./link-edge";
import type { MemberData } from "./member-node";

export const FRAME_ID = "frame";

const FRAME = { padding: 26, header: 46, width: 540, narrowWidth: 320, widestHeader: 780, emptyHeight: 320 };

/** A canvas that cannot show the usual frame at full size. */
export function isNarrowCanvas({ width }: Pick<Size, "width">): boolean {
  return width < FRAME.width;
}

/** React Flow draws a node out of sight only to find its handles, so it is told them. */
function handlesOf({ width, height }: Size): NodeHandle[] {
  return [
    { type: "target", position: Position.Left, x: 0, y: height / 2 },
    { type: "source", position: Position.Right, x: width, y: height / 2 },
  ];
}

/** In a large team only the visible cards are drawn, and the other cards are taken to be of the usual size. */
export function isLargeTeam(cards: Card[]): boolean {
  return cards.length > 60;
}

/** The team's frame: around all that is drawn, with room above for a header that would like `headerWidth`. */
export function frameAround(cards: Card[], arrows: Arrow[], headerWidth: number, isNarrow: boolean): Box {
  const least = Math.min(Math.max(isNarrow ? FRAME.narrowWidth : FRAME.width, headerWidth), FRAME.widestHeader);
  if (!cards.length) return { x: 0, y: 0, width: least, height: FRAME.emptyHeight };
  const inner = boundsOf([...cards.map(({ box }) => box), ...arrows.map(({ route }) => route.bounds)]);
  const width = Math.max(inner.width + 2 * FRAME.padding, least);
  return {
    x: Math.round(inner.x - (width - inner.width) / 2),
    y: Math.round(inner.y - FRAME.padding - FRAME.header),
    width: Math.round(width),
    height: Math.round(inner.height + 2 * FRAME.padding + FRAME.header),
  };
}

export function frameNode({ x, y, ...size }: Box, data: Node["data"]): Node {
  return {
    id: FRAME_ID,
    type: "frame",
    position: { x, y },
    ...size,
    measured: size,
    handles: [],
    zIndex: -1,
    draggable: false,
    selectable: false,
    data,
  };
}

/** The builder keeps its own selection, so React Flow selects nothing. */
export function cardNodes(
  team: Component,
  cards: Card[],
  sizes: ReadonlyMap<string, Size>,
  activity: Activity,
): Node[] {
  const wiring = linkRulesOf(team);
  const [starts, joins] = [cards.length > 1 ? wiring.starts(team) : [], wiring.joins?.(team)];
  return cards.map(({ id, name, box, member }) => {
    const canLink = (member !== undefined || name === LEAD) && !wiring.whyNotFrom?.(team, name);
    const facts: CardFacts = { name, canLink, isSpeaking: activity.speaking.has(name) };
    const data: CardFacts | MemberData = member
      ? { ...facts, member, isStart: starts.includes(name), join: joins?.get(name) }
      : facts;
    return {
      id,
      type: member ? "member" : "nonMember",
      position: { x: box.x, y: box.y },
      ...(isLargeTeam(cards)
        ? { measured: { width: box.width, height: box.height }, handles: handlesOf(box) }
        : { measured: sizes.get(id) }),
      selectable: false,
      draggable: member?.path.at(-2) === "participants" || !member,
      className: "nokey pointer-events-auto!",
      data,
    };
  });
}

export function linkEdges(arrows: Arrow[], activity: Activity): LinkEdgeType[] {
  return arrows.map(({ link, source, target, route }) => ({
    id: link.id,
    type: "link",
    source,
    target,
    selectable: false,
    domAttributes: { "aria-hidden": true },
    data: { link, route, state: stateOf(activity, link) },
  }));
}

/** Hands back the last render's object for each item that has not changed, so that only what changed is drawn again. */
export function useUnchanged<Item extends { id: string }>(items: Item[]): Item[] {
  const [known] = useState(() => new Map<string, Item>());
  return useMemo(() => {
    const kept = items.map((item) => {
      const before = known.get(item.id);
      return before && sameJson(before, item) ? before : item;
    });
    known.clear();
    for (const item of kept) known.set(item.id, item);
    return kept;
  }, [items, known]);
}
