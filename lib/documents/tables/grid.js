/**
 * @typedef {object} Cell
 * @property {string} text
 * @property {boolean} isHeader
 * @property {number} columnSpan
 * @property {number} rowSpan
 *
 * @typedef {object} Row
 * @property {Cell[]} cells Those that begin in it.
 * @property {number} group Cells are merged only within one group of rows.
 *
 * @typedef {{ cell: Cell, start: number, end: number, lastRow: number }} Placed
 */

/** What a cell costs beyond its text. */
const CELL_CHARACTERS = 3;

/**
 * @param {Cell[]} cells
 * @param {Placed[]} above The cells that reach down into this row, from the left.
 * @param {number} rowIndex
 */
function placeRow(cells, above, rowIndex) {
  /** @type {Placed[]} */
  const placed = [];
  let [column, next] = [0, 0];
  for (const cell of cells) {
    for (let held = above[next]; held && held.start <= column; held = above[++next]) {
      placed.push(held);
      column = Math.max(column, held.end);
    }
    const end = Math.min(column + cell.columnSpan, above[next]?.start ?? Number.POSITIVE_INFINITY);
    placed.push({ cell, start: column, end, lastRow: rowIndex + cell.rowSpan - 1 });
    column = end;
  }
  return placed.concat(above.slice(next));
}

/**
 * Puts a merged cell in every place that it covers. A column in which no cell begins is left out, so a wide span costs
 * nothing. There is no result if the grid would take more than `budget` characters.
 * @param {Row[]} rows
 * @param {number} budget
 * @returns {(Cell | undefined)[][] | undefined}
 */
export function toGrid(rows, budget) {
  /** @type {Placed[][]} */
  const placed = [];
  let count = 0;
  for (const [index, { cells, group }] of rows.entries()) {
    const above = rows[index - 1]?.group === group ? placed.at(-1)?.filter(({ lastRow }) => lastRow >= index) : [];
    const row = placeRow(cells, above ?? [], index);
    count += row.length;
    if (count * CELL_CHARACTERS > budget) return undefined;
    placed.push(row);
  }
  const starts = [...new Set(placed.flatMap((row) => row.map(({ start }) => start)))].sort((a, b) => a - b);
  const grid = [];
  let size = 0;
  for (const row of placed) {
    /** @type {(Cell | undefined)[]} */
    const line = [];
    for (const { cell, start, end } of row) {
      for (let at = starts[line.length]; at !== undefined && at < end; at = starts[line.length]) {
        line.push(at < start ? undefined : cell);
        size += CELL_CHARACTERS + (at < start ? 0 : cell.text.length);
      }
    }
    if (size > budget) return undefined;
    grid.push(line);
  }
  return grid;
}
