import { stringify } from "csv-stringify/sync";
import { escapeFormula } from "./formulas";

/** Excel needs the byte order mark to read UTF-8. With every cell in quotes, no reader takes another separator. */
export function csvText(rows: string[][]): string {
  return stringify(
    rows.map((cells) => cells.map(escapeFormula)),
    { bom: true, quoted: true, record_delimiter: "windows" },
  );
}
