import dagre from "@dagrejs/dagre";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

export const CARD: Size = { width: 240, height: 124 };
const GAP: Point = { x: 72, y: 56 };
const FRAME = { padding: 28, header: 46, width: 608, widestHeader: 820, height: 320 };

/** Rows that run left to right and back, so that each card's successor is its neighbour. */
export function ringLayout(sizes: Size[]): Point[] {
  const count = sizes.length;
  const columns = count <= 2 ? count : count <= 6 ? Math.ceil(count / 2) : Math.ceil(Math.sqrt(count));
  const points: Point[] = [];
  for (let start = 0, row = 0, y = 0; start < count; start += columns, row++) {
    const cards = sizes.slice(start, start + columns);
    const indent = count <= 6 ? (columns - cards.length) / 2 : 0;
    for (const index of cards.keys()) {
      points.push({ x: (row % 2 ? columns - 1 - index - indent : index + indent) * (CARD.width + GAP.x), y });
    }
    y += Math.max(...cards.map(({ height }) => height)) + GAP.y;
  }
  return points;
}

/** Layers along the edges, which are pairs of indexes into `sizes`. */
export function flowLayout(sizes: Size[], edges: [from: number, to: number][]): Point[] {
  const graph = new dagre.graphlib.Graph().setGraph({ rankdir: "TB", nodesep: GAP.x, ranksep: GAP.y + 16 });
  for (const [index, size] of sizes.entries()) graph.setNode(String(index), { ...size });
  for (const [from, to] of edges) if (from !== to) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);
  return sizes.map(({ width, height }, index) => {
    const { x = 0, y = 0 } = graph.node(String(index));
    return { x: Math.round(x - width / 2), y: Math.round(y - height / 2) };
  });
}

function overlaps(a: Box, b: Box): boolean {
  const margin = 24;
  return (
    a.x < b.x + b.width + margin &&
    b.x < a.x + a.width + margin &&
    a.y < b.y + b.height + margin &&
    b.y < a.y + a.height + margin
  );
}

/** The place nearest to `wanted`, rightward or below, where a card covers no other. */
export function freeSpot(wanted: Box, taken: Box[]): Point {
  const beside = taken.flatMap((box) => [
    { x: box.x + box.width + GAP.x, y: box.y },
    { x: box.x, y: box.y + box.height + GAP.y },
  ]);
  const distance = ({ x, y }: Point): number => Math.hypot(x - wanted.x, (y - wanted.y) * 1.8);
  const free = [wanted, ...beside].filter((point) => !taken.some((box) => overlaps({ ...wanted, ...point }, box)));
  const [{ x, y } = wanted] = free.sort((left, right) => distance(left) - distance(right));
  return { x: Math.round(x), y: Math.round(y) };
}

/** The team's frame: around its cards, with room above them for a header that would like `headerWidth`. */
export function frameAround(cards: Box[], headerWidth = 0): Box {
  const least = Math.min(Math.max(FRAME.width, headerWidth), FRAME.widestHeader);
  if (!cards.length) return { x: 0, y: 0, width: least, height: FRAME.height };
  const [left, top] = [Math.min(...cards.map(({ x }) => x)), Math.min(...cards.map(({ y }) => y))];
  const span = Math.max(...cards.map((card) => card.x + card.width)) - left;
  const width = Math.max(span + 2 * FRAME.padding, least);
  const height = Math.max(...cards.map((card) => card.y + card.height)) - top + 2 * FRAME.padding + FRAME.header;
  return { x: left - (width - span) / 2, y: top - FRAME.padding - FRAME.header, width, height };
}
