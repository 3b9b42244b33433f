// Finds each link a way between its cards: around the others, apart from other links, with its words in the clear.
import {
  arrowheadAt,
  BOTTOM,
  curveBetween,
  distanceAhead,
  LEFT,
  middleOf,
  type Port,
  pathOf,
  RIGHT,
  type Side,
  samplesOf,
  TOP,
} from "./curve";
import { type Box, boundsOf, centerOf, covers, type Size } from "./geometry";
import { hasRoom, leaderOf, placeLabel, traceOf } from "./labels";

export interface Route {
  path: string;
  arrowhead: string;
  /** Where its words go. */
  label: Box;
  /** Ties the words to the path, if they had no room on it. */
  leader: string | undefined;
  bounds: Box;
}

interface RouteRequest {
  from: Box;
  to: Box;
  labelSize: Size;
}

interface RouteCandidate {
  start: Port;
  end: Port;
  bulge: number;
}

type Plan = RouteRequest & RouteCandidate;

const SIDES = [RIGHT, BOTTOM, LEFT, TOP];
const BULGES = [52, 110, 190];
/** With more cards or links than this, a link takes the direct way, so that a drag stays smooth. */
const MOST_STEERED = { cards: 40, links: 64 };
/** In pixels of detour that each is worth. */
const COST = { corner: 90, cramped: 160, bulge: 130, againstTraffic: 45, throughCard: 400, noRoomForWords: 380 };
const PORT_STEP = { x: 76, y: 28 };

function directCandidate({ from, to }: RouteRequest): RouteCandidate {
  const candidate = (start: Side, end: Side, bulge = 0): RouteCandidate => ({
    start: middleOf(from, start),
    end: middleOf(to, end),
    bulge,
  });
  if (from === to) return candidate(TOP, TOP, 44);
  const gapX = Math.max(to.x - from.x - from.width, from.x - to.x - to.width);
  const gapY = Math.max(to.y - from.y - from.height, from.y - to.y - to.height);
  if (gapY < 24 && gapX > gapY) return to.x > from.x ? candidate(RIGHT, LEFT) : candidate(LEFT, RIGHT);
  return to.y > from.y ? candidate(BOTTOM, TOP) : candidate(TOP, BOTTOM);
}

function candidatesFor({ from, to }: RouteRequest): RouteCandidate[] {
  return SIDES.flatMap((out) =>
    SIDES.flatMap((into) => {
      const bulges = out === into ? BULGES : from === to ? [] : [0];
      return bulges.map((bulge) => ({ start: middleOf(from, out), end: middleOf(to, into), bulge }));
    }),
  );
}

function costOf(
  { from, to, labelSize }: RouteRequest,
  { start, end, bulge }: RouteCandidate,
  cards: Box[],
  earlier: Plan[],
): number {
  const curve = curveBetween(start, end, bulge);
  const points = samplesOf(curve, 20);
  const length = points.reduce((sum, { x, y }, index) => {
    const before = points[index - 1] ?? start;
    return sum + Math.hypot(x - before.x, y - before.y);
  }, 0);
  const hits = cards.filter((card) =>
    points.some((point) => covers(card, point, card === from || card === to ? -1 : 14)),
  );
  const oncoming = earlier.filter(
    (plan) => (plan.to === from && plan.end.side === start.side) || (plan.from === to && plan.start.side === end.side),
  );
  const isStraight = start.side.x === -end.side.x && start.side.y === -end.side.y;
  const isCramped = Math.min(distanceAhead(start, end), distanceAhead(end, start)) < (isStraight ? 20 : 56);
  const shape = bulge ? COST.bulge : (isStraight ? 0 : COST.corner) + (isCramped ? COST.cramped : 0);
  const words = labelSize.width && !hasRoom(curve, labelSize, cards) ? COST.noRoomForWords : 0;
  return length + shape + words + oncoming.length * COST.againstTraffic + hits.length * COST.throughCard;
}

/** Links between the same two cards run side by side, if that leaves room for the words. */
function bestCandidate(wanted: RouteRequest, cards: Box[], earlier: Plan[]): RouteCandidate {
  const back = earlier.find(({ from, to }) => from === wanted.to && to === wanted.from);
  if (
    back &&
    (!wanted.labelSize.width || hasRoom(curveBetween(back.end, back.start, back.bulge), wanted.labelSize, cards))
  )
    return { start: { ...back.end }, end: { ...back.start }, bulge: back.bulge };
  const costed = candidatesFor(wanted).map((candidate) => ({
    candidate,
    cost: costOf(wanted, candidate, cards, earlier),
  }));
  return costed.reduce((best, next) => (next.cost < best.cost ? next : best)).candidate;
}

type End = { port: Port; other: Box };

/** Moves the ports on one side of a card apart. Those that all lead to a card straight across line up with it. */
function spread(card: Box, ends: End[], side: Side): void {
  const [axis, extent] = side.x ? (["y", "height"] as const) : (["x", "width"] as const);
  const { other } = ends[0] ?? { other: card };
  const low = Math.max(card[axis], other[axis]);
  const shared = Math.min(card[axis] + card[extent], other[axis] + other[extent]) - low;
  const isAcross = ends.every((end) => end.other === other) && shared >= 0.6 * Math.min(card[extent], other[extent]);
  const middle = isAcross ? low + shared / 2 : centerOf(card)[axis];
  const step = Math.min(PORT_STEP[axis], (isAcross ? shared : card[extent]) / (ends.length + 0.5));
  const ordered = ends.toSorted((one, next) => centerOf(one.other)[axis] - centerOf(next.other)[axis]);
  for (const [index, { port }] of ordered.entries()) port[axis] = middle + (index - (ends.length - 1) / 2) * step;
}

function spreadPorts(plans: Plan[]): void {
  const endsAt = new Map<Box, End[]>();
  const note = (card: Box, end: End): void => void endsAt.set(card, [...(endsAt.get(card) ?? []), end]);
  for (const { from, to, start, end } of plans) {
    note(from, { port: start, other: to });
    note(to, { port: end, other: from });
  }
  for (const [card, ends] of endsAt) {
    for (const side of SIDES) {
      spread(
        card,
        ends.filter(({ port }) => port.side === side),
        side,
      );
    }
  }
}

/** The links with their routes. The ends of each are among `cards`. */
export function routed<Item extends RouteRequest>(links: Item[], cards: Box[]): (Item & { route: Route })[] {
  const isSteered = cards.length <= MOST_STEERED.cards && links.length <= MOST_STEERED.links;
  const plans: (Plan & { link: Item })[] = [];
  for (const link of links)
    plans.push({ ...link, ...(isSteered ? bestCandidate(link, cards, plans) : directCandidate(link)), link });
  if (isSteered) spreadPorts(plans);
  const taken = isSteered ? [...cards] : [];
  const lines = isSteered ? plans.map(({ start, end, bulge }) => traceOf(curveBetween(start, end, bulge))) : [];
  return plans.map(({ link, start, end, bulge }, index) => {
    const curve = curveBetween(start, end, bulge);
    const label = placeLabel(curve, link.labelSize, taken, lines.toSpliced(index, 1));
    if (isSteered && label.width) taken.push(label);
    const bounds = boundsOf([label, ...samplesOf(curve, 4)]);
    return {
      ...link,
      route: { path: pathOf(curve), arrowhead: arrowheadAt(end), label, leader: leaderOf(curve, label), bounds },
    };
  });
}
