// Numbers as spreadsheets write them. A column is read one way throughout, and only when that way is certain.
import type { Reading } from "./column-types";

const LONGEST = 64;
const CURRENCY = /\s?\p{Sc}\s?/u;
const FULL_WIDTH = /[！-～]/g;
const SIGNED = /^(?:\((.+)\)|[-−](.+)|(.+)-)$/;

/** A leading zero marks a code, such as a postcode, and no quantity. */
function numberPattern(group: string, point: string): RegExp {
  const whole = `0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${group}\\s'’]\\d{3})+|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3}`;
  return new RegExp(`^(?:(?:${whole})(?:[${point}]\\d+)?|[${point}]\\d+)(?:(?<=[${point}]\\d+)e\\d+|e[+-]\\d+)?$`, "i");
}

const POINT = { pattern: numberPattern(",", "."), marks: /[,\s'’]/g };
const COMMA = { pattern: numberPattern(".", ","), marks: /[.\s'’]/g };

function readAll(cells: string[], { pattern, marks }: typeof POINT): number[] | undefined {
  const values: number[] = [];
  for (const cell of cells) {
    if (cell.length > LONGEST) return undefined;
    const bare = cell
      .replace(FULL_WIDTH, (character) => character.normalize("NFKC"))
      .replace(CURRENCY, "")
      .replace(/\s?%$/, "");
    const negated = SIGNED.exec(bare)?.slice(1).find(Boolean);
    // A plus before many digits is a telephone number.
    const digits = negated ?? bare.replace(/^\+(?![\d\s]{8})/, "");
    const value = pattern.test(digits) ? Number(digits.replace(marks, "").replace(",", ".")) : Number.NaN;
    // Digits that a number cannot hold exactly are an identifier.
    if (!Number.isFinite(value) || (/^\d+$/.test(digits) && !Number.isSafeInteger(value))) return undefined;
    values.push(negated ? -value : value);
  }
  return values;
}

/** The decimal mark that these cells leave no doubt about, if they have one. */
export function decimalMarkOf(cells: string[]): "." | "," | undefined {
  const marked = cells.filter((cell) => /[.,]/.test(cell));
  const [byPoint, byComma] = [readAll(marked, POINT), readAll(marked, COMMA)];
  return byPoint && !byComma ? "." : byComma && !byPoint ? "," : undefined;
}

/** `fileMark` is the decimal mark of the rest of the file, which settles a value such as 1,234. */
export function readNumbers(cells: string[], fileMark: "." | "," | undefined): Reading | undefined {
  const byPoint = readAll(cells, POINT);
  const byComma = byPoint && !cells.some((cell) => /[.,]/.test(cell)) ? undefined : readAll(cells, COMMA);
  const values = byPoint && byComma && fileMark === "," ? byComma : (byPoint ?? byComma);
  if (!values) return undefined;
  const units = [...new Set(cells.flatMap((cell) => /\p{Sc}|%$/u.exec(cell) ?? []))];
  if (units.length > 1) return { note: `mixes ${units.join(" and ")}, so it is kept as text` };
  const doubtful = byPoint && byComma && !fileMark && cells.findIndex((cell) => /[.,]/.test(cell));
  const notes = [
    units.length > 0 && `is in ${units[0]}`,
    typeof doubtful === "number" &&
      `has “${cells[doubtful]}”, which was read as ${values[doubtful]}; if that is wrong, save it without thousands separators and with a decimal point`,
  ];
  const isWhole = values.every(Number.isSafeInteger) && !cells.some((cell) => /[.,]\d{1,2}(?!\d|[.,])/.test(cell));
  return { type: isWhole ? "INTEGER" : "REAL", values, note: notes.filter(Boolean).join(" and ") };
}
