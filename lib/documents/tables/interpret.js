// From a table as its author drew it, with merged cells and headers of any depth, to tables whose rows can be read alone.
import { toGrid } from "./grid.js";
import { headerAmongFigures, isFigure, isNumber } from "./table.js";

/**
 * @import { Cell, Row } from "./grid.js"
 * @import { Table } from "./table.js"
 * @typedef {(Cell | undefined)[]} Line
 */

const SECTION_TITLE = /^.{0,79}[^.!?。！？]$/;

/** @param {Line} line */
const textsOf = (line) => line.map((cell) => cell?.text ?? "");

/** @param {string[]} names */
const joined = (names) => [...new Set(names.filter(Boolean))].join(" › ");

/**
 * The corner above the rows' own headers is often an ordinary, empty cell.
 * @param {Line} line
 */
function isMarkedHeader(line) {
  const [, ...others] = line;
  return (
    line.every((cell) => !cell?.text || cell.isHeader) && (others.length ? others : line).some((cell) => cell?.isHeader)
  );
}

/**
 * Whether `line` names the parts of a cell above it, as "Q1" and "Q2" do under "2024".
 * @param {Line} above
 * @param {Line} line
 */
function dividesHeader(above, line) {
  const divides = line.some((cell, at) => above[at]?.text && above[at] === above[at - 1] && cell !== line[at - 1]);
  const startsNoRow = !line[0]?.text || line[0] === above[0] || !above[0]?.text || above[0] === above[1];
  return divides && startsNoRow && !line.some((cell, at) => cell && cell !== above[at] && isFigure(cell.text));
}

/**
 * How many lines from `start` are a header.
 * @param {Line[]} lines
 * @param {number} start
 */
function headerDepth(lines, start) {
  let end = start + 1;
  for (let line = lines[end]; line && end < lines.length - 1; line = lines[++end]) {
    const isMarked = isMarkedHeader(line) && new Set(line).size > 1;
    if (!isMarked && !dividesHeader(lines[end - 1] ?? [], line)) break;
  }
  return end - start;
}

/**
 * What a first line that is not marked as a header is. Words above a column of figures are names, unless the table has
 * only two columns and may list properties with their values.
 * @param {Line[]} lines
 * @param {number} start
 * @returns {"names" | "none" | "unknown"}
 */
function guessHeader(lines, start) {
  const [first = [], second = []] = lines.slice(start, start + 2);
  const texts = textsOf(first);
  if (first.some((cell) => cell?.isHeader)) return "none";
  if (texts.some(isFigure)) return headerAmongFigures(texts, textsOf(second));
  if (dividesHeader(first, second) && start + 2 < lines.length) return "names";
  const namesFigures = textsOf(second).some((text, at) => isFigure(text) && texts[at] && !isNumber(texts[at]));
  return texts.length > 2 && namesFigures ? "names" : "unknown";
}

/**
 * A row that is one cell across the table is a title or a remark, and a later header replaces the earlier. Each starts
 * a new table.
 * @param {Line[]} lines
 * @param {string} caption
 * @param {number} budget
 */
function divide(lines, caption, budget) {
  const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
  /** @type {(Table | string)[]} */
  const parts = [];
  /** @type {Table["header"] | undefined} */
  let header;
  /** @type {Table | undefined} */
  let table;
  /** @type {string[][]} A first row that may be a header is repeated in each section. */
  let possibleHeader = [];
  let [title, section, headerSize, size] = [caption, "", 0, 0];
  const begin = () => {
    // A header with nothing below it but a section's title need not stand alone.
    const last = parts.at(-1);
    if (typeof last === "object" && last.header === header && last.rows.length === possibleHeader.length) parts.pop();
    table = { title: joined([title, section]), header: header ?? "none", rows: [...possibleHeader] };
    size += table.title.length + headerSize;
    parts.push(table);
    return table;
  };
  for (let at = 0; at < lines.length && size <= budget; at++) {
    const line = lines[at] ?? [];
    const [first] = line;
    const isAcross = width > 1 && line.length === width && line.every((cell) => cell === first);
    if (isAcross && first) {
      const isTitle = (first.isHeader || SECTION_TITLE.test(first.text)) && new Set(lines[at + 1]).size > 1;
      if (!isTitle) parts.push(first.text);
      else if (header) section = first.text;
      else title = joined([title, first.text]);
      table = undefined;
      continue;
    }
    const isTotals = header !== undefined && (textsOf(line).some(isFigure) || at === lines.length - 1);
    const kind = isMarkedHeader(line) && !isTotals ? "names" : header ? undefined : guessHeader(lines, at);
    if (kind === "names") {
      const head = lines.slice(at, at + headerDepth(lines, at));
      /** @type {string[][]} */
      const columns = Array.from({ length: width }, () => []);
      for (const texts of head.map(textsOf)) {
        for (const [column, text] of texts.entries()) columns[column]?.push(text);
      }
      // A title directly above a later header is that table's own, and an earlier section has ended.
      if (table) section = "";
      if (header && title !== caption && !table) title = caption;
      [header, possibleHeader] = [columns.map(joined), []];
      headerSize = header.join(" | --- | ").length;
      at += head.length - 1;
      begin();
      continue;
    }
    header ??= kind;
    (table ?? begin()).rows.push(textsOf(line));
    if (kind === "unknown") [possibleHeader, headerSize] = [[textsOf(line)], textsOf(line).join(" | ").length];
  }
  return size <= budget ? parts : undefined;
}

/**
 * Tables and the remarks between them. There is no result if they would take more than about `budget` characters.
 * @param {{ caption: string, rows: Row[] }} drawn
 * @param {number} budget
 */
export function interpret({ caption, rows }, budget) {
  const lines = toGrid(rows, budget)?.filter((_, at) => rows[at]?.cells.some(({ text }) => text));
  return lines && (lines.length ? divide(lines, caption, budget) : [caption]);
}
