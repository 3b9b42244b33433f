// A table whose cells all stand in their own columns, and how it is written. This folder is JavaScript so that the
// thread that converts web pages can run it from the source tree.

/**
 * @typedef {object} Table
 * @property {string} title
 * @property {string[] | "none" | "unknown"} header The columns' names. If it is unknown, the first row may hold them.
 * @property {string[][]} rows
 */

/** Marks the line above a table as its title. */
export const TITLE_MARK = "Table: ";
const INLINE_NAME = 60;
const FIGURE = /^[-+−~<>≤≥(\p{Sc} ]{0,4}(?:[A-Z]{3} )?\p{Nd}[\p{Nd}.,'’/: -]{0,30}[^\s\p{Nd}]{0,4}$/u;
const DATE = /^(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d{4}-\d\d|\d\d?:\d\d)$/;
const YEAR = /^(?:19|20)\d\d(?:[-/]\d\d|[-/](?:19|20)\d\d|年度?)?$/;

/**
 * A number, with at most a short unit.
 * @param {string} text
 */
export function isNumber(text) {
  return FIGURE.test(text);
}

/**
 * A number that is no year, since years often name columns.
 * @param {string} text
 */
export function isFigure(text) {
  return isNumber(text) && !YEAR.test(text);
}

/**
 * What a first row that holds figures is. Dates name the columns of numbers below them, and sizes or ages may.
 * @param {string[]} first
 * @param {string[]} second
 * @returns {"names" | "none" | "unknown"}
 */
export function headerAmongFigures(first, second) {
  if (first.length < 3) return "none";
  if (
    first.filter((text, at) => DATE.test(text) && isNumber(second[at] ?? "") && !DATE.test(second[at] ?? "")).length > 1
  )
    return "names";
  const isLikeSecond = first.every((text, at) => !text || !second[at] || isNumber(text) === isNumber(second[at]));
  return isLikeSecond && !first.slice(1).every(isNumber) ? "none" : "unknown";
}

/** @param {string[]} cells */
function toRow(cells) {
  return `| ${cells.map((cell) => cell.replace(/\s+/g, " ").replaceAll("|", "\\|")).join(" | ")} |`;
}

/**
 * A table that has no header gets an empty one, and one that may have a header gets no rule.
 * @param {Table} table
 */
export function toMarkdown({ title, header, rows }) {
  const width = rows.reduce((most, { length }) => Math.max(most, length), Array.isArray(header) ? header.length : 0);
  const names = Array.from({ length: width }, (_, at) => (Array.isArray(header) && header[at]) || "");
  const head = header === "unknown" || !width ? [] : [names, names.map(() => "---")];
  return [title && TITLE_MARK + title, [...head, ...rows].map(toRow).join("\n")].filter(Boolean).join("\n\n");
}

/**
 * On one line, for a table in another's cell.
 * @param {Table} table
 */
export function toInline({ title, header, rows }) {
  const names = Array.isArray(header) ? header : [];
  const isLabelled = rows.length > 0 && names.every(({ length }) => length <= INLINE_NAME);
  /** @param {string[]} cells */
  const named = (cells) => cells.map((cell, at) => (isLabelled && cell && names[at] ? `${names[at]}: ${cell}` : cell));
  const lines = [...(isLabelled ? [] : [names]), ...rows.map(named)].map((cells) => cells.filter(Boolean).join(", "));
  return [title, ...lines.filter(Boolean).map((line) => `(${line})`)].join(" ").trim();
}
