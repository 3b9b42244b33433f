// Dates as spreadsheets write them, rewritten as ISO 8601, which SQLite sorts and its date functions take.
import type { Reading } from "./column-types";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const DATE = /^(\d{1,4}|[a-z]{3,9})[-/. ] ?(\d{1,2}|[a-z]{3,9})(?:[-/. ]|, |\. )(\d{1,4})(?:,? (.+))?$/i;
const TIME = /^(\d{1,2}):([0-5]\d)(:[0-5]\d(?:\.\d+)?)?(?:\s?([ap])m)?$/i;

/** Where the year, the month and the day stand. */
type Order = [year: number, month: number, day: number];
const YEAR_FIRST: Order = [1, 2, 3];
const DAY_FIRST: Order = [3, 2, 1];
const MONTH_FIRST: Order = [3, 1, 2];

const padded = (value: number): string => String(value).padStart(2, "0");

function timeOf(text: string): string | undefined {
  const [, hours, minutes, seconds = ":00", half] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return hour < 24 ? ` ${padded(hour)}:${minutes}${seconds}` : undefined;
}

function isoOf(cell: string, order: Order): string | undefined {
  const parts = DATE.exec(cell);
  if (!parts) return undefined;
  const [year = "", monthText = "", dayText] = order.map((place) => parts[place]);
  const month = Number(monthText) || MONTHS.findIndex((name) => name.startsWith(monthText.toLowerCase())) + 1;
  const day = Number(dayText);
  const exists = new Date(Date.UTC(Number(year), month - 1, day)).getUTCMonth() === month - 1 && day <= 31;
  const time = parts[4] ? timeOf(parts[4]) : "";
  if (!/^\d{4}$/.test(year) || !exists || time === undefined) return undefined;
  return `${year}-${padded(month)}-${padded(day)}${time}`;
}

function readAll(cells: string[], order: Order): string[] | undefined {
  const values: string[] = [];
  for (const cell of cells) {
    const value = isoOf(cell, YEAR_FIRST) ?? isoOf(cell, order);
    if (!value) return undefined;
    values.push(value);
  }
  return values;
}

export function readDates(cells: string[]): Reading | undefined {
  if (cells.every((cell) => /^\d{4}-\d\d-\d\d/.test(cell))) return undefined;
  const byDay = readAll(cells, DAY_FIRST);
  // Nobody writes the month first between dots.
  const byMonth = byDay && /^\d+\.\d+\./.test(cells[0] ?? "") ? undefined : readAll(cells, MONTH_FIRST);
  const doubtful = byDay && byMonth && cells.find((_, index) => byDay[index] !== byMonth[index]);
  const remedy = "so it is kept as written; save dates as 2024-01-31";
  if (doubtful) return { note: `has “${doubtful}”, in which either the day or the month may come first, ${remedy}` };
  const values = byDay ?? byMonth;
  if (values) return { type: "TEXT", values };
  const looksLikeDates = cells.every((cell) => /^\d{1,2}(\/\d{1,2}\/|[-. ][a-z]{3}[-. ]|[-.]\d\d[-.])\d\d/i.test(cell));
  return looksLikeDates
    ? { note: `has dates such as “${cells[0]}” that cannot be read for certain, ${remedy}` }
    : undefined;
}
