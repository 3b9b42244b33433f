// From a file's text to its records, however a person or a spreadsheet saved it.
import { CsvError, type Options, parse } from "csv-parse/sync";
import { TeamwrightError } from "@/lib/base/errors";

export interface Line {
  number: number;
  cells: string[];
}

const DELIMITERS = ["\t", ";", ",", "|"];
/** Text copied from a chat has one above and below it. */
const FENCE = /^```\w*$/;
const SAMPLE_CHARACTERS = 64 * 1024;
const OPTIONS: Options = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true, ltrim: true };

/** The value that occurs most, and how often. Of two that tie, the earlier wins. */
export function commonest(values: number[]): [value: number, count: number] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0]);
}

/** The one that cuts the most lines into the same number of cells. A decimal comma leaves the header whole. */
function delimiterOf(text: string): string {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const scores = DELIMITERS.map((delimiter) => {
    // Under the wrong delimiter quotes are out of place, and their lines do not count.
    const rows = parse(sample, {
      ...OPTIONS,
      delimiter,
      relax_quotes: false,
      skip_records_with_error: true,
      to: 200,
    });
    const widths = rows.map((row) => row.length);
    const [width, count] = commonest(widths.filter((cells) => cells > 1));
    return { delimiter, width, count: count * 2 > widths.length || (widths[0] ?? 0) > 1 ? count : 0 };
  });
  const best = scores.reduce((left, right) =>
    (right.count - left.count || right.width - left.width) > 0 ? right : left,
  );
  return best.count ? best.delimiter : ",";
}

/** The lines that hold anything, with their cells trimmed. Without a `delimiter`, the text shows which it has. */
export function readLines(written: string, name: string, delimiter?: string): Line[] {
  // Excel names the delimiter in a first line, and DOS programs end a file with Ctrl-Z.
  const [declaration = "", declared] = /^"?sep=(.)"?(?=[\r\n])/i.exec(written) ?? [];
  const text = written.slice(declaration.length, written.endsWith("\x1a") ? -1 : undefined).replace(/\r\n?/g, "\n");
  const lines: Line[] = [];
  const options: Options = {
    ...OPTIONS,
    delimiter: declared ?? delimiter ?? delimiterOf(text),
    on_record(record, { lines: number }) {
      const cells = record.map((cell) => cell.trim());
      if (cells.some(Boolean) && !FENCE.test(cells.join(""))) lines.push({ number, cells });
      return null;
    },
  };
  try {
    parse(text, options);
    return lines;
  } catch (error) {
    const problem =
      error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED" ? "is never closed" : "is misplaced";
    const message = `${name} has a quote after line ${lines.at(-1)?.number ?? 0} that ${problem}; close it or remove it.`;
    throw new TeamwrightError("invalid_file", message, { cause: error });
  }
}
