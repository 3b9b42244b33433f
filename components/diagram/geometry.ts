import type { Point } from "@/lib/config/edit/positions";

export type { Point };
export type Size = { width: number; height: number };
export type Box = Point & Size;

export function centerOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function boxAround({ x, y }: Point, { width, height }: Size): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** Whether they come closer than `margin`. */
export function overlaps(a: Box, b: Box, margin = 0): boolean {
  return (
    a.x < b.x + b.width + margin &&
    b.x < a.x + a.width + margin &&
    a.y < b.y + b.height + margin &&
    b.y < a.y + a.height + margin
  );
}

export function covers({ x, y, width, height }: Box, point: Point, margin = 0): boolean {
  return point.x > x - margin && point.x < x + width + margin && point.y > y - margin && point.y < y + height + margin;
}

export function encloses(outer: Box, inner: Box): boolean {
  return covers(outer, inner, 1) && covers(outer, { x: inner.x + inner.width, y: inner.y + inner.height }, 1);
}

/** The smallest box around these, of which there is at least one. */
export function boundsOf(items: (Point & Partial<Size>)[]): Box {
  const [x, y] = [Math.min(...items.map((item) => item.x)), Math.min(...items.map((item) => item.y))];
  return {
    x,
    y,
    width: Math.max(...items.map((item) => item.x + (item.width ?? 0))) - x,
    height: Math.max(...items.map((item) => item.y + (item.height ?? 0))) - y,
  };
}

/** The zoom, up to 1, at which `content` fits in `view`. */
export function zoomToFit(content: Size, view: Size): number {
  return Math.min(1, view.width / content.width, view.height / content.height);
}

/** The part of the canvas that a window of this size shows. */
export function visibleIn({ x, y, zoom }: Point & { zoom: number }, { width, height }: Size): Box {
  return { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom };
}
