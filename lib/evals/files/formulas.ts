// A spreadsheet runs a cell that starts like a formula. An apostrophe before it keeps it text.

const FORMULA = /^'*[=+\-@＝＋－＠]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

export function escapeFormula(cell: string): string {
  return FORMULA.test(cell.trimStart()) && !NEGATIVE_NUMBER.test(cell) ? `'${cell}` : cell;
}

export function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
