import { interpret } from "./interpret.js";
import { toInline, toMarkdown } from "./table.js";

/**
 * @typedef {string | { block: string, inline: string }} Piece Text, or a table as it reads alone and within a cell.
 * @typedef {Omit<import("./grid.js").Cell, "text"> & { pieces: Piece[] }} OpenCell
 */

/** Repeating merged cells and headers may make a table this many times as long as its HTML. */
const MAX_GROWTH = 20;
/** As in browsers. */
const MAX_COLUMNS = 1000;
const LONG_CELL = 1000;
const TOO_COMPLEX = "[This table has too many merged cells to lay out, so a value may not stand in its own column.]";

/** @param {Piece[]} pieces */
export function blockOf(pieces) {
  return pieces.map((piece) => (typeof piece === "string" ? piece : `\n\n${piece.block}\n\n`)).join("");
}

/**
 * Numbers on separate lines must not read as one.
 * @param {Piece[]} pieces
 */
function inlineOf(pieces) {
  return pieces
    .map((piece) => (typeof piece === "string" ? piece : ` ${piece.inline} `))
    .join("")
    .replace(/\s+/g, (gap) => (gap.includes("\n") ? "\n" : " "))
    .replace(/(?<=\d)\n(?=\d)/g, " / ")
    .replaceAll("\n", " ")
    .trim();
}

/** Gathers one table from a parser's events. End tags may be missing, so each cell lasts until the next begins. */
export class HtmlTable {
  /** @type {Piece[] | undefined} Where text now goes. Before the first cell, it belongs outside the table. */
  pieces;
  isTooComplex = false;
  /** @type {Piece[]} */
  #caption = [];
  /** @type {{ cells: OpenCell[], group: number }[]} */
  #rows = [];
  #group = 0;
  #isInHead = false;
  #holdsSections = false;

  /**
   * @param {Record<string, string>} attributes
   * @param {number} start Its place in the HTML.
   */
  constructor(attributes, start) {
    this.attributes = attributes;
    this.start = start;
  }

  /**
   * Returns whether the element is a part of the table's own structure.
   * @param {string} name
   * @param {Record<string, string>} attributes
   */
  open(name, { colspan = "", rowspan = "", scope }) {
    if (name === "caption") this.pieces = this.#caption;
    else if (/^t(head|body|foot)$/.test(name)) [this.#group, this.#isInHead] = [this.#group + 1, name === "thead"];
    else if (name === "tr") this.#rows.push({ cells: [], group: this.#group });
    else if (name === "td" || name === "th") {
      if (this.#rows.at(-1)?.group !== this.#group) this.open("tr", {});
      const [columns, rows] = [Number.parseInt(colspan, 10), Number.parseInt(rowspan, 10)];
      this.pieces = [];
      this.#rows.at(-1)?.cells.push({
        pieces: this.pieces,
        isHeader: name === "th" || this.#isInHead || scope === "col",
        columnSpan: columns > 1 ? Math.min(columns, MAX_COLUMNS) : 1,
        rowSpan: rows === 0 ? Number.POSITIVE_INFINITY : Math.max(rows || 1, 1),
      });
    } else {
      this.#holdsSections ||= /^(h[1-3]|pre|article|section)$/.test(name);
      return false;
    }
    return true;
  }

  /** @param {string} name */
  close(name) {
    if (name === "thead") this.open("tbody", {});
  }

  /**
   * Whether it only arranges a page, as in e-mail and on older sites.
   * @returns {boolean}
   */
  isLayout() {
    if (/^(presentation|none)$/.test(this.attributes.role ?? "")) return true;
    const cells = this.#rows.flatMap((row) => row.cells);
    if (cells.some(({ isHeader }) => isHeader) || this.#caption.length) return false;
    if (this.#rows.every((row) => row.cells.length < 2)) return true;
    const nesting = cells.filter(({ pieces }) => pieces.some((piece) => typeof piece !== "string"));
    const isLong = (nesting.length ? nesting : cells).some(({ pieces }) => blockOf(pieces).length > LONG_CELL);
    if (this.#rows.length === 1) return this.#holdsSections || nesting.length > 0 || isLong;
    return isLong && (this.#holdsSections || nesting.length > 0);
  }

  /**
   * @param {number} end Its last place in the HTML.
   * @returns {Piece[]}
   */
  finish(end) {
    if (this.isLayout()) {
      const cells = this.#rows.flatMap((row) => row.cells);
      return [{ pieces: this.#caption }, ...cells].flatMap(({ pieces }) => ["\n\n", ...pieces, "\n\n"]);
    }
    const caption = inlineOf(this.#caption);
    const rows = this.#rows.map(({ cells, group }) => ({
      cells: cells.map(({ pieces, ...cell }) => ({ ...cell, text: inlineOf(pieces) })),
      group,
    }));
    const interpreted = interpret({ caption, rows }, (end - this.start) * MAX_GROWTH);
    this.isTooComplex = !interpreted;
    /** @type {NonNullable<typeof interpreted>} */
    const parts = interpreted ?? [
      TOO_COMPLEX,
      { title: caption, header: "none", rows: rows.map(({ cells }) => cells.map(({ text }) => text)) },
    ];
    /** @param {typeof toInline} write */
    const written = (write) => parts.map((part) => (typeof part === "string" ? part : write(part)));
    return [{ block: written(toMarkdown).join("\n\n"), inline: written(toInline).join(" ") }];
  }
}
