// What the canvas draws for a team: a card for each member, the edges between them, and a frame.
import { type Component, extensionOf, participantName, withExtension } from "@/lib/config/component";
import { formatPath, getAt, type Path, setAt } from "@/lib/config/json";
import { typeOf } from "@/lib/config/registry";
import { childrenOf, componentAt } from "@/lib/config/walk";
import { type Box, CARD, flowLayout, frameAround, freeSpot, type Point, ringLayout, type Size } from "./layout";
import { type Link, linksOf } from "./links";

export interface Card {
  id: string;
  name: string;
  box: Box;
  /** Absent for someone outside the team to whom an edge leads. */
  member?: { component: Component; path: Path };
}

export interface Scene {
  cards: Card[];
  edges: (Link & { source: string; target: string })[];
  /** Absent for a lone agent. */
  frame?: Box;
}

/** The key in `sizes` of the frame's header. */
export const HEADER_ID = "header";

const OUTSIDER: Size = { width: 120, height: 48 };

function savedPosition(component: Component): Point | undefined {
  const [x, y] = ["x", "y"].map((axis) => getAt(extensionOf(component), ["position", axis]));
  return typeof x === "number" && typeof y === "number" ? { x, y } : undefined;
}

/** `sizes` are the cards as the browser has measured them. A card without a saved position is laid out. */
export function sceneOf(document: Component, teamPath: Path, sizes: ReadonlyMap<string, Size>): Scene {
  const team = componentAt(document, teamPath) ?? document;
  const isLoneAgent = typeOf(team) === "agent";
  const members = isLoneAgent
    ? [{ component: team, path: teamPath }]
    : childrenOf(team, teamPath).filter(({ path }) => path.at(-2) === "participants");
  const { shape, links } = linksOf(team);
  const names = members.map(({ component }) => participantName(component));
  const outsiders = [...new Set(links.map(({ to }) => to))].filter((name) => !names.includes(name));
  const entries: Omit<Card, "box">[] = [
    ...members.map((member) => ({ id: formatPath(member.path), name: participantName(member.component), member })),
    ...outsiders.map((name) => ({ id: `outside:${name}`, name })),
  ];
  const indexOf = new Map(entries.map(({ name }, index) => [name, index]));
  const pairs = links.flatMap((link) => {
    const [from, to] = [indexOf.get(link.from), indexOf.get(link.to)];
    return from === undefined || to === undefined ? [] : [{ link, from, to }];
  });

  const measured = entries.map(({ id, member }) => sizes.get(id) ?? (member ? CARD : OUTSIDER));
  const saved = entries.map(({ member }) => member && savedPosition(member.component));
  const isFlow = shape === "flow" && pairs.length > 0;
  const laidOut = saved.every(Boolean)
    ? []
    : isFlow
      ? flowLayout(
          measured,
          pairs.map(({ from, to }) => [from, to]),
        )
      : ringLayout(measured);
  const taken = saved.flatMap((point, index) => (point ? [{ ...CARD, ...measured[index], ...point }] : []));
  const mustAvoid = taken.length > 0;
  const cards = entries.map((entry, index) => {
    const wanted = { ...CARD, ...measured[index], x: 0, y: 0, ...laidOut[index], ...saved[index] };
    if (saved[index] || !mustAvoid) return { ...entry, box: wanted };
    const box = { ...wanted, ...freeSpot(wanted, taken) };
    taken.push(box);
    return { ...entry, box };
  });
  const edges = pairs.map(({ link, from, to }) => ({
    ...link,
    source: cards[from]?.id ?? "",
    target: cards[to]?.id ?? "",
  }));
  return {
    cards,
    edges,
    frame: isLoneAgent
      ? undefined
      : frameAround(
          cards.map(({ box }) => box),
          sizes.get(HEADER_ID)?.width,
        ),
  };
}

/** Saves a position on a member, or with `undefined` hands it back to the layout. */
export function withPosition(document: Component, path: Path, point: Point | undefined): Component {
  const component = componentAt(document, path);
  const position = point && { x: Math.round(point.x), y: Math.round(point.y) };
  return component ? setAt(document, path, withExtension(component, { position })) : document;
}

/** Fixes every card where it is, so that moving or adding one does not shift the others. */
export function pinned(document: Component, cards: Card[]): Component {
  return cards.reduce(
    (result, { member, box }) => (member ? withPosition(result, member.path, box) : result),
    document,
  );
}
