// Each row of a Markdown table as a passage that can be read alone.
import { cut, LABEL_CHARACTERS, PASSAGE_CHARACTERS } from "./passage-text";

const RULE = /^[\s|:-]+$/;
/** The first cells of a row say what it is about. */
const KEY_CELLS = 2;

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

/** The rows below `title`, with the name of its column before each cell. */
export function rowPassages(table: string, title: string): string[] {
  const lines = table.split("\n");
  const [header = [], ...rows] = lines.filter((line) => !RULE.test(line) || line === lines[0]).map(cellsOf);
  const [heading, first] = [title && `${shortened(title)}\n`, header.join(" | ")];
  const headed = (texts: string[]): string[] => texts.map((text) => heading + text);
  if (!rows.length) return headed([first]);
  if (!header.some(Boolean)) return headed(rows.map((cells) => cells.join(" | ")));
  if (!RULE.test(lines[1] ?? "")) {
    // Without a rule below it, the first row may be no header, so it is shown above the row and labels nothing.
    const room = PASSAGE_CHARACTERS - heading.length;
    const marks = header.map((cell) => cell && `(below ${shortened(cell)})`);
    const passages = rows.flatMap((cells) => {
      const both = `${first}\n${cells.join(" | ")}`;
      return both.length <= room ? both : labelledRow(cells, marks, room);
    });
    return headed(passages.some((text) => text.startsWith(first)) ? passages : [first, ...passages]);
  }
  const names = header.map(shortened);
  const labelled = rows.flatMap((cells) => labelledRow(cells, names, PASSAGE_CHARACTERS - heading.length));
  return headed(header.some((name, at) => name !== names[at]) ? [first, ...labelled] : labelled);
}
