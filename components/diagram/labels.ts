// The words on a link: how much room they take, and where they cover nothing.
import { type Curve, pointOn, samplesOf } from "./curve";
import { type Box, boxAround, covers, overlaps, type Point, type Size } from "./geometry";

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
  return (
    near.find(hidesNoLine) ??
    near[0] ??
    DISTANCES.flatMap((distance) => beside(on, distance)).find((box) => isClear(box, taken)) ??
    middle
  );
}
