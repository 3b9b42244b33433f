// The words on a link: how much room they take, and where they cover nothing.
import { type Curve, pointOn, samplesOf } from "./curve";
import { type Box, boxAround, centerOf, covers, overlaps, type Point, type Size } from "./geometry";

export const WIDEST_LABEL = 164;
const MOST_LINES = 4;
const LINE_HEIGHT = 16;
/** The border and the padding around the words. */
const FRAME: Size = { width: 20, height: 6 };
/** More than fills the lines. */
const MOST_MEASURED = 200;

/** A guess that errs on the wide side. A character beyond Latin and Cyrillic counts as a square. */
function widthOf(character: string): number {
  if (/[“”…]/.test(character)) return 6.2;
  return character > "\u052f" ? 11 : /[A-Zmw]/.test(character) ? 8.4 : 6.2;
}

/** The room for these words, on as many lines as they need. */
export function labelSizeOf(label: string | undefined): Size {
  if (!label) return { width: 0, height: 0 };
  const room = WIDEST_LABEL - FRAME.width;
  const lines: number[] = [];
  for (const word of label.slice(0, MOST_MEASURED).split(/\s+/)) {
    let width = [...word].reduce((sum, character) => sum + widthOf(character), 0);
    const joined = (lines.at(-1) ?? room) + 3.2 + width;
    if (joined <= room) lines[lines.length - 1] = joined;
    else for (; width > 0; width -= room) lines.push(Math.min(width, room));
  }
  return {
    width: Math.ceil(Math.max(0, ...lines)) + FRAME.width,
    height: Math.min(lines.length || 1, MOST_LINES) * LINE_HEIGHT + FRAME.height,
  };
}

export function linesIn({ height }: Size): number {
  return Math.round((height - FRAME.height) / LINE_HEIGHT);
}

const ALONG = [0.5, 0.62, 0.38, 0.75, 0.25, 0.88, 0.12];
const DIRECTIONS = [
  { x: 0, y: -1 },
  { x: 0, y: 1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
];
/** How far words may move off their line, where they have no room on it. */
const DISTANCES = [24, 48, 72, 104, 144, 200];

function placesOn(curve: Curve, size: Size): Box[] {
  return ALONG.map((along) => boxAround(pointOn(curve, along), size));
}

/** These places, moved until the line only passes through their edge, and then `beyond` that. */
function beside(places: Box[], beyond: number): Box[] {
  return places.flatMap((box) =>
    DIRECTIONS.map(({ x, y }) => ({
      ...box,
      x: box.x + x * (box.width / 2 - 10 + beyond),
      y: box.y + y * (box.height / 2 - 4 + beyond),
    })),
  );
}

function isClear(box: Box, taken: Box[]): boolean {
  return !taken.some((other) => overlaps(box, other, 2));
}

/** Whether words fit on this curve between the cards, and leave its head to be seen. */
export function hasRoom(curve: Curve, size: Size, cards: Box[]): boolean {
  return placesOn(curve, size).some((box) => !cards.some((card) => overlaps(box, card, 10)));
}

/** The points by which words keep off a line that is not theirs. */
export function traceOf(curve: Curve): Point[] {
  return samplesOf(curve, 16);
}

/** On the curve or touching it, clear of `taken`, and if it can be, of the `lines` of other links too. */
export function placeLabel(curve: Curve, size: Size, taken: Box[], lines: Point[][]): Box {
  const middle = boxAround(pointOn(curve, 0.5), size);
  const on = placesOn(curve, size);
  if (!size.width) return on.find((box) => isClear(box, taken)) ?? middle;
  const near = [...on, ...beside(on, 0)].filter((box) => isClear(box, taken));
  const hidesNoLine = (box: Box): boolean => !lines.some((line) => line.some((point) => covers(box, point, 2)));
  const best = (places: Box[]): Box | undefined => places.find(hidesNoLine) ?? places[0];
  const far = (): Box[] => DISTANCES.flatMap((distance) => beside(on, distance)).filter((box) => isClear(box, taken));
  return best(near) ?? best(far()) ?? middle;
}

/** A line from words that had to leave their curve to its nearest point. */
export function leaderOf(curve: Curve, label: Box): string | undefined {
  const [points, { x, y }] = [traceOf(curve), centerOf(label)];
  if (!label.width || points.some((point) => covers(label, point, 8))) return undefined;
  const distance = (point: Point): number => Math.hypot(point.x - x, point.y - y);
  const end = points.slice(2, -2).reduce((nearest, point) => (distance(point) < distance(nearest) ? point : nearest));
  return `M${x},${y} L${end.x},${end.y}`;
}

/** The gap that words need beyond their own size, between two cards. */
const AROUND: Size = { width: 32, height: 28 };

/** Widens each gap that is too narrow for the words of a link across it. `from` and `to` are places in `boxes`. */
export function withRoomForLabels(boxes: Box[], links: { from: number; to: number; size: Size }[]): Box[] {
  return links.reduce((placed, { from, to, size }) => {
    const [one, other] = [placed[from], placed[to]];
    if (!one || !other || one === other) return placed;
    const gaps = (
      [
        ["x", "width"],
        ["y", "height"],
      ] as const
    ).map(([axis, extent]) => {
      const start = Math.min(one[axis] + one[extent], other[axis] + other[extent]);
      const gap = Math.max(one[axis], other[axis]) - start;
      return { axis, gap, middle: start + gap / 2, lack: size[extent] + AROUND[extent] - gap };
    });
    const narrow = gaps.every(({ lack }) => lack > 0) && gaps.find(({ gap }) => gap > 0);
    if (!narrow) return placed;
    const { axis, middle, lack } = narrow;
    return placed.map((box) => (centerOf(box)[axis] > middle ? { ...box, [axis]: box[axis] + lack } : box));
  }, boxes);
}
