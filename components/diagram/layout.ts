// Ways to lay cards out. Each shape has several, and the one that can be shown largest is taken.
import dagre from "@dagrejs/dagre";
import { type Box, boundsOf, boxAround, overlaps, type Point, type Size, zoomToFit } from "./geometry";

export interface Metrics {
  /** A member's card, until it has been measured. */
  card: Size;
  /** The same for a card that is no member. */
  smallCard: Size;
  gap: Point;
  /** What a gap needs beside the words on a link. */
  aroundLabel: Point;
  /** The room that a layout aims to fit. It is fixed, so that a team looks the same in every window. */
  view: Size;
}

export const BUILDER_METRICS: Metrics = {
  card: { width: 240, height: 124 },
  smallCard: { width: 120, height: 50 },
  gap: { x: 64, y: 56 },
  aroundLabel: { x: 48, y: 66 },
  view: { width: 720, height: 560 },
};

/** Indexes into the list of sizes. */
export type Pair = [from: number, to: number];
type Cell = [column: number, row: number];

/** Layering takes seconds beyond this, and its result is too sparse to read. */
const MOST_LAYERED = 40;
/** More candidates than this lie in rows below the hub. */
export const MOST_AROUND_HUB = 16;
const CLEARANCE = 16;

/** A column may be a fraction. A small card sits in the middle of its cell. */
function onGrid(sizes: Size[], cellOf: (index: number) => Cell, gap: Point): Box[] {
  const pitch = Math.max(...sizes.map(({ width }) => width)) + gap.x;
  const heights: number[] = [];
  for (const [index, { height }] of sizes.entries()) {
    const [, row] = cellOf(index);
    heights[row] = Math.max(heights[row] ?? 0, height);
  }
  return sizes.map((size, index) => {
    const [column, row] = cellOf(index);
    const top = heights.slice(0, row).reduce((sum, height) => sum + height + gap.y, 0);
    const slack = (heights[row] ?? 0) - size.height;
    return { ...size, x: column * pitch - size.width / 2, y: top + (slack > size.height ? slack / 2 : 0) };
  });
}

/** An earlier layout wins unless a later one is clearly larger. */
function largest(layouts: [Box[], ...Box[][]], view: Size): Box[] {
  const zoom = (boxes: Box[]): number => zoomToFit(boundsOf(boxes), view);
  return layouts.reduce((best, layout) => (zoom(layout) > zoom(best) * 1.08 ? layout : best));
}

/** Rows that run left to right and back, so that each card's successor is its neighbour. */
function snake(count: number): (index: number) => Cell {
  const columns = count <= 6 ? 2 : Math.round(Math.sqrt(count));
  return (index) => {
    const row = Math.floor(index / columns);
    return [row % 2 ? columns - 1 - (index % columns) : index % columns, row];
  };
}

/** Down the right and up the left, so that the last card is next to the first. */
export function ringLayout(sizes: Size[], { gap }: Metrics): Box[] {
  const count = sizes.length;
  if (count > 8) return onGrid(sizes, snake(count), gap);
  const rows = Math.floor(count / 2);
  const cellOf = (index: number): Cell => {
    if (index === 0) return [0, 0];
    if (index <= rows) return [1, index - 1];
    return [count % 2 && index === rows + 1 ? 0.5 : 0, count - index];
  };
  return onGrid(sizes, cellOf, gap);
}

/** The first card is the hub, and the others lie around it. */
export function hubLayout(sizes: Size[], { gap, view }: Metrics): Box[] {
  const count = sizes.length - 1;
  const around = (hub: Cell, cellOf: (index: number) => Cell): Box[] =>
    onGrid(sizes, (index) => (index ? cellOf(index - 1) : hub), gap);
  if (count <= 2) return around([(count - 1) / 2, 0], (index) => [index, 1]);
  if (count > MOST_AROUND_HUB) {
    const columns = Math.round(Math.sqrt(count));
    return around([0, 0], (index) => [index % columns, 1 + Math.floor(index / columns)]);
  }
  const half = Math.ceil(count / 2);
  const aboveAndBelow = around([(half - 1) / 2, 1], (index) =>
    index < half ? [index, 0] : [index - half + (count % 2) / 2, 2],
  );
  const beside = around([0.9, Math.floor((half - 1) / 2)], (index) => [index < half ? 0 : 1.8, index % half]);
  return largest([aboveAndBelow, beside], view);
}

function layered(sizes: Size[], pairs: Pair[], rankdir: "LR" | "TB", gap: Point): Box[] {
  const [ranksep, nodesep] = rankdir === "LR" ? [gap.x, gap.y] : [gap.y, gap.x];
  const graph = new dagre.graphlib.Graph().setGraph({ rankdir, ranksep, nodesep });
  for (const [index, size] of sizes.entries()) graph.setNode(String(index), { ...size });
  // Of two equal branches, dagre puts the one that it was given last first.
  for (const [from, to] of pairs.toReversed()) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);
  return sizes.map((size, index) => {
    const { x = 0, y = 0 } = graph.node(String(index));
    return boxAround({ x, y }, size);
  });
}

/** Layers along `pairs`. The sizes come in the order in which the cards are reached. */
export function flowLayout(sizes: Size[], pairs: Pair[], { gap, view }: Metrics): Box[] {
  const winding = onGrid(sizes, snake(sizes.length), gap);
  if (sizes.length > MOST_LAYERED || !pairs.length) return winding;
  const isChain = pairs.every(([from, to]) => to === from + 1);
  return largest(
    [layered(sizes, pairs, "LR", gap), layered(sizes, pairs, "TB", gap), ...(isChain ? [winding] : [])],
    view,
  );
}

/** The place nearest to `wanted`, rightward or below, where a card covers no other. */
export function freeSpot(wanted: Box, taken: Box[]): Box {
  const { gap } = BUILDER_METRICS;
  const beside = taken.flatMap((box) => [
    { ...wanted, x: box.x + box.width + gap.x, y: box.y },
    { ...wanted, x: box.x, y: box.y + box.height + gap.y },
  ]);
  const distance = ({ x, y }: Point): number => Math.hypot(x - wanted.x, y - wanted.y);
  const nearestFirst = [wanted, ...beside].sort((left, right) => distance(left) - distance(right));
  return nearestFirst.find((spot) => !taken.some((box) => overlaps(spot, box, CLEARANCE))) ?? wanted;
}

/** Pushes down each card that lies on another, as happens when the one above it grows. */
export function separated(boxes: Box[]): Box[] {
  const result = boxes.map((box) => ({ ...box }));
  const settled: Box[] = [];
  for (const box of result.toSorted((one, other) => one.y - other.y)) {
    const inTheWay = (): Box | undefined => settled.find((other) => overlaps(box, other, CLEARANCE));
    for (let above = inTheWay(); above; above = inTheWay()) box.y = above.y + above.height + 2 * CLEARANCE;
    settled.push(box);
  }
  return result;
}
