// Each row of a Markdown table as a passage that can be read alone.
import { cut, LABEL_CHARACTERS, type LabelledText, PASSAGE_CHARACTERS } from "./passage-text";

const RULE = /^[\s|:-]+$/;
/** The first cells of a row say what it is about. */
const KEY_CELLS = 2;
/** A column's number would be hardly shorter. */
const SHORT_NAME = 12;

export const isRow = (line: string): boolean => line.trimEnd().endsWith("|");

export function isTable(block: string): boolean {
  return block.includes("\n") && block.split("\n").every(isRow);
}

function cellsOf(row: string): string[] {
  const cells = row
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/);
  return cells.map((cell) => cell.replaceAll("\\|", "|").trim());
}

function shortened(label: string): string {
  return label.length > LABEL_CHARACTERS
    ? `${label.slice(0, LABEL_CHARACTERS).replace(/[\ud800-\udbff]$/, "")}…`
    : label;
}

/** A row too long for one passage is cut between its cells, and each piece starts with the row's first cells. */
function labelledRow(cells: string[], names: string[], size: number): string[] {
  const filled = cells.flatMap((text, at) => (text ? { label: names[at] ? `${names[at]}: ` : "", text } : []));
  const whole = filled.map(({ label, text }) => label + text);
  if (whole.join("; ").length <= size) return [whole.join("; ")];
  const keyCount = [KEY_CELLS, 1].find((count) => whole.slice(0, count).join("; ").length <= LABEL_CHARACTERS) ?? 0;
  const key = whole
    .slice(0, keyCount)
    .map((cell) => `${cell}; `)
    .join("");
  const room = size - key.length;
  const pieces: string[] = [];
  for (const { label, text } of filled.slice(keyCount)) {
    for (const part of cut(text, room - label.length)) {
      const joined = `${pieces.at(-1)}; ${label}${part}`;
      if (pieces.length && joined.length <= room) pieces[pieces.length - 1] = joined;
      else pieces.push(label + part);
    }
  }
  return pieces.map((piece) => key + piece);
}

interface Column {
  name: string;
  /** How many of its cells are filled, and their length together. */
  cells: number;
  characters: number;
}

function columnsOf(names: string[], rows: string[][]): Column[] {
  const columns = names.map((name) => ({ name, cells: 0, characters: 0 }));
  for (const row of rows) {
    for (const [at, { length }] of row.entries()) {
      const column = columns[at];
      if (!column || !length) continue;
      column.cells++;
      column.characters += length;
    }
  }
  return columns;
}

/**
 * What stands before the cells of each column. If the names would take more than `budget` characters in all, as a
 * survey's questions would, a column whose name is longer than its cells goes by its number.
 */
function affordable(columns: Column[], budget: number): string[] {
  const fits = columns.reduce((sum, { name, cells }) => sum + name.length * cells, 0) <= budget;
  return columns.map(({ name, cells, characters }, at) =>
    fits || name.length <= SHORT_NAME || name.length * cells <= characters ? name : `#${at + 1}`,
  );
}

/** The rows below `title`, with the name of its column before each cell. The names may take `growth` times the table. */
export function rowPassages(table: string, title: string, growth: number): LabelledText[] {
  const lines = table.split("\n");
  const [header = [], ...rows] = lines.filter((line) => !RULE.test(line) || line === lines[0]).map(cellsOf);
  const [heading, first] = [title && `${shortened(title)}\n`, header.join(" | ")];
  const headed = (text: string): LabelledText => ({ label: heading, text });
  if (!rows.length) return [headed(first)];
  if (!header.some(Boolean)) return rows.map((cells) => headed(cells.join(" | ")));
  const room = PASSAGE_CHARACTERS - heading.length;
  // Without a rule below it, the first row may be no header, so it is shown above the row and labels nothing.
  const isHeader = RULE.test(lines[1] ?? "");
  const wanted = header.map((cell) => (isHeader ? shortened(cell) : cell && `(below ${shortened(cell)})`));
  const columns = columnsOf(wanted, rows);
  const names = affordable(columns, table.length * growth);
  const below = `${heading}${first}\n`;
  const passages = rows.flatMap((cells) => {
    const text = isHeader ? "" : cells.join(" | ");
    if (text && below.length + text.length <= PASSAGE_CHARACTERS) return { label: below, text };
    return labelledRow(cells, names, room).map(headed);
  });
  const numbered = names.flatMap((name, at) =>
    name === wanted[at] ? [] : headed(`${name} is the column: ${header[at]}`),
  );
  const isShown = isHeader
    ? header.every((name, at) => name === wanted[at] || names[at] !== wanted[at])
    : passages.some(({ label }) => label === below);
  return [...(isShown ? [] : [headed(first)]), ...numbered, ...passages];
}
