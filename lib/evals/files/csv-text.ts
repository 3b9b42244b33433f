import { stringify } from "csv-stringify/sync";
import { mapInSlices } from "@/lib/base/time-slice";
import { escapeFormula } from "./formulas";

/** Excel needs the byte order mark to read UTF-8. With every cell in quotes, no reader takes another separator. */
export async function csvText(rows: string[][]): Promise<string> {
  const lines = await mapInSlices(rows, (cells) =>
    stringify([cells.map(escapeFormula)], { quoted: true, record_delimiter: "windows" }),
  );
  return `\ufeff${lines.join("")}`;
}
