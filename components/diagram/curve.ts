import { type Box, centerOf, type Point } from "./geometry";

/** A side of a card, as the direction that points out of it. */
export type Side = Point;
export const [RIGHT, BOTTOM, LEFT, TOP] = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
] as const;

/** Where a link meets a card. */
export type Port = Point & { side: Side };

/** A cubic Bézier curve. */
export type Curve = [Point, Point, Point, Point];

const ARROW = { length: 8, halfWidth: 4.5, gap: 2 };

export function middleOf(box: Box, side: Side): Port {
  const { x, y } = centerOf(box);
  return { x: x + (side.x * box.width) / 2, y: y + (side.y * box.height) / 2, side };
}

function outFrom({ x, y, side }: Port, distance: number): Point {
  return { x: x + side.x * distance, y: y + side.y * distance };
}

/** How far a point lies in the direction that a port faces. */
export function distanceAhead({ x, y, side }: Port, point: Point): number {
  return (point.x - x) * side.x + (point.y - y) * side.y;
}

/** It leaves and arrives square to the cards, and stops short for the arrowhead. `bulge` swings it wide. */
export function curveBetween(start: Port, end: Port, bulge: number): Curve {
  const tail = { ...outFrom(end, ARROW.length + ARROW.gap), side: end.side };
  const handle = (port: Port, other: Port): Point => {
    const ahead = distanceAhead(port, other);
    return outFrom(port, bulge ? Math.max(ahead, 0) + bulge : Math.max(ahead * 0.55, 16));
  };
  return [start, handle(start, tail), handle(tail, start), tail];
}

export function pointOn([a, b, c, d]: Curve, along: number): Point {
  const rest = 1 - along;
  const mix = (axis: "x" | "y"): number =>
    rest ** 3 * a[axis] + 3 * rest ** 2 * along * b[axis] + 3 * rest * along ** 2 * c[axis] + along ** 3 * d[axis];
  return { x: mix("x"), y: mix("y") };
}

export function samplesOf(curve: Curve, count: number): Point[] {
  return Array.from({ length: count + 1 }, (_, index) => pointOn(curve, index / count));
}

function written(points: Point[]): string {
  return points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
}

export function pathOf([start, ...rest]: Curve): string {
  return `M${written([start])} C${written(rest)}`;
}

/** The corners of the arrowhead at `end`. */
export function arrowheadAt(end: Port): string {
  const base = { ...outFrom(end, ARROW.length + ARROW.gap), side: { x: end.side.y, y: end.side.x } };
  return written([outFrom(end, ARROW.gap), outFrom(base, ARROW.halfWidth), outFrom(base, -ARROW.halfWidth)]);
}
