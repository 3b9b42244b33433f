// Finds the tables in a sheet, which may hold several, each with titles above it and a header of one row or two.

import { memoizeByObject } from "@/lib/base/memoize";
import { headerAmongFigures, isFigure, isNumber, type Table } from "../tables/table";
import { commonest, type Line } from "./records";

export interface SheetTable extends Table {
  /** The number of its first line, after any titles. */
  line: number;
  /** The number of its first title's line, if a table comes before it. */
  titleLine?: number | undefined;
  /** How many lines its header takes. Absent if it goes on from the table above. */
  headerLines?: number;
  /** The first line that has more cells than the header. */
  wideLine?: number;
  /** Nothing shows whether it goes on from the table above. */
  isDoubtful?: boolean;
}

const SAMPLE_ROWS = 50;
const NO_VALUE = /^(n\/?a|none|null|nan|tb[acd]|unknown|[-–—?.]*)$/i;

const filled = (cells: string[]): number => cells.filter(Boolean).length;
const reach = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;
/** A row that is mostly empty cells would be searched again for each line below it. */
const storedReach = memoizeByObject(reach);
const isTitle = ({ cells }: Line): boolean => filled(cells) === 1 && (cells.length === 1 || !cells.at(-1));

/** A line's number is that of its end, and a quoted cell may have several. */
function followsEmptyLine(line: Line, before: Line): boolean {
  return line.number - before.number > line.cells.join("").split("\n").length;
}

/** Whether the cells name the first column again, as a second header often does. */
function repeatsHeader({ header }: Table, cells: string[]): boolean {
  return Array.isArray(header) && filled(cells) > 1 && !!cells[0] && cells[0] === header[0] && !cells.some(isFigure);
}

/** Whether the cells and those below have another width than the table, or the cells have words where it has numbers. */
function breaksWith({ header, rows }: Table, cells: string[], below: string[]): boolean {
  if (cells.some(isFigure) || filled(cells) < 2) return false;
  const sample = rows.slice(-SAMPLE_ROWS);
  const widths = [Array.isArray(header) ? header : [], ...sample].map(storedReach);
  if (reach(cells) === reach(below) && !widths.includes(reach(cells))) return true;
  const numeric = cells.filter((_, at) => sample.filter((row) => isNumber(row[at] ?? "")).length * 2 > sample.length);
  const areYears = numeric.length > 1 && numeric.every((cell, at) => Number(cell) === Number(numeric[0]) + at);
  return areYears || (numeric.some((cell) => !NO_VALUE.test(cell)) && !numeric.some(isNumber));
}

/** Among words alone, only a value that its column already holds shows that a row belongs to the table. */
function mayBreakWith({ rows }: Table, cells: string[]): boolean {
  const sample = rows.slice(-SAMPLE_ROWS);
  if (filled(cells) < 2 || [cells, ...sample].some((row) => row.some(isNumber))) return false;
  return !sample.some((row) => cells.some((cell, at) => cell && cell === row[at]));
}

/** A spreadsheet saves a merged cell in its first place, and leaves the others empty. */
function joinedHeader(upper: string[], lower: string[] | undefined): string[] | undefined {
  if (!lower || upper.some(isFigure) || lower.some(isFigure)) return undefined;
  const hasGroup = upper.some((cell, at) => cell && at > 0 && lower[at] && !upper[at + 1] && lower[at + 1]);
  if (!hasGroup) return undefined;
  let group = "";
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) => {
    group = upper[at] || (lower[at] ? group : "");
    return [group.slice(0, upper[at] ? undefined : 100), lower[at]].filter(Boolean).join(" › ");
  });
}

/** The table that begins at `lines[at]`, with no rows yet, and how many lines its header takes. */
function begin(lines: Line[], at: number, title: string): [SheetTable, number] {
  const [first, second, third] = lines.slice(at, at + 3);
  const cells = first?.cells ?? [];
  const table = { title, line: first?.number ?? 0, rows: [] };
  const joined = third?.cells.some(isFigure) ? joinedHeader(cells, second?.cells) : undefined;
  if (joined) return [{ ...table, header: joined, headerLines: 2 }, 2];
  const kind = cells.some(isFigure) ? headerAmongFigures(cells, second?.cells ?? []) : "names";
  return kind === "names"
    ? [{ ...table, header: cells, headerLines: 1 }, 1]
    : [{ ...table, header: kind, headerLines: 0 }, 0];
}

function titleOf(lines: Line[]): string {
  return lines.map(({ cells }) => cells.filter(Boolean).join(" ").replace(/\s+/g, " ")).join(" › ");
}

/** The lines between empty lines. */
function groupsOf(lines: Line[]): Line[][] {
  const groups: Line[][] = [];
  for (const [at, line] of lines.entries()) {
    const before = lines[at - 1];
    if (before && !followsEmptyLine(line, before)) groups.at(-1)?.push(line);
    else groups.push([line]);
  }
  return groups;
}

/** A title or a comment above the header fills few cells, or starts with #. */
function headerIndex(lines: Line[]): number {
  const [usual] = commonest(lines.map(({ cells }) => filled(cells)));
  const isAboveHeader = ({ cells }: Line): boolean =>
    filled(cells) < usual && (cells[0]?.startsWith("#") || (filled(cells) * 2 <= usual && reach(cells) < usual));
  return Math.max(
    lines.findIndex((line) => !isAboveHeader(line)),
    0,
  );
}

/** Where the first header is. A later table may be wider, and the upper row of a header is as sparse as a title. */
function firstHeaderIndex(lines: Line[]): number {
  const opening = lines.slice(0, SAMPLE_ROWS);
  const wide = opening.filter((line) => !isTitle(line));
  const candidates = wide.length > 1 && wide.length * 3 >= opening.length ? wide : opening;
  const groups = groupsOf(opening).map((group) => group.filter((line) => candidates.includes(line)));
  // An empty line may also part a header from its rows, so the earlier of two guesses counts.
  const guesses = [groups.find(({ length }) => length > 1) ?? [], candidates].map((some) => some[headerIndex(some)]);
  const start = opening.findIndex((line) => guesses.includes(line));
  return start > 0 && begin(lines, start - 1, "")[1] === 2 ? start - 1 : start;
}

/** The tables, and any remarks below the last. A title between rows starts a table with the same header. */
export function tablesIn(lines: Line[]): { tables: SheetTable[]; remarks: string } {
  const start = firstHeaderIndex(lines);
  let [table, depth] = begin(lines, start, titleOf(lines.slice(0, start)));
  const tables = [table];
  const hasColumns = reach(lines[start]?.cells ?? []) > 1;
  let titles: Line[] = [];
  for (const [at, line] of lines.entries()) {
    if (at < start || depth-- > 0) continue;
    const [{ cells, number }, before, next] = [line, lines[at - 1], lines[at + 1]];
    const isApart = titles.length > 0 || (before !== undefined && followsEmptyLine(line, before));
    if (hasColumns && isTitle(line) && (isApart || repeatsHeader(table, next?.cells ?? []))) {
      titles.push(line);
      continue;
    }
    const title = titleOf(titles);
    const below = table.rows.length && next && (title || !followsEmptyLine(next, line)) ? next.cells : undefined;
    if (below && (repeatsHeader(table, cells) || (isApart && breaksWith(table, cells, below)))) {
      const isSame = String(cells) === String(table.header);
      [table, depth] = begin(lines, at, title || (isSame ? table.title : ""));
    } else if (below && isApart && mayBreakWith(table, cells)) {
      table = { title, header: "unknown", rows: [], line: number, isDoubtful: true };
    } else if (title)
      table = { title, header: table.header === "unknown" ? "none" : table.header, rows: [], line: number };
    if (table !== tables.at(-1)) tables.push(Object.assign(table, { titleLine: titles[0]?.number }));
    titles = [];
    if (depth-- > 0) continue;
    table.rows.push(cells);
    if (Array.isArray(table.header) && reach(cells) > table.header.length) table.wideLine ??= number;
  }
  return { tables, remarks: titleOf(titles) };
}
