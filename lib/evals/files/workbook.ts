import JSZip from "jszip";
import readXlsxFile from "read-excel-file/node";
import { isTeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { Line } from "@/lib/documents/csv/records";
import { tooLarge } from "@/lib/documents/document";
import { unpacker } from "@/lib/documents/unpack";
import { countKnown } from "./columns";
import { formatsOf, shownNumber, withTypedNumbers } from "./number-formats";
import { badFile, NO_RESULT, type Rows } from "./rows";
import { headerIndex, tableRows } from "./table";

/** The reader fills in every cell up to a sheet's last row and column. */
const MAX_CELLS = 10_000_000;
const CELL_ADDRESS = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)/g;
const ERROR_TYPE = /(<(?:\w+:)?c\s[^<>]*?\bt=)"e"/g;
const FORMULA_WITHOUT_RESULT =
  /<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>(?:[^<]*<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g;

function areaOf(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters = "", row] of xml.matchAll(CELL_ADDRESS)) {
    const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

/** The reader gives an empty cell for an error and for a formula with no result, and a check would be lost unseen. */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(ERROR_TYPE, '$1"str"')
    .replace(FORMULA_WITHOUT_RESULT, `<c r="$1" t="str"><v>${NO_RESULT}</v></c>`);
}

/** The workbook's XML in an archive of its own, so that the reader gets only what was measured. */
async function repacked(bytes: Buffer, name: string): Promise<Buffer> {
  const [unpack, archive] = [unpacker(name), new JSZip()];
  const parts = new Map<string, string>();
  for (const file of (await JSZip.loadAsync(bytes)).file(/\.(xml|rels)$/)) parts.set(file.name, await unpack(file));
  const formats = formatsOf(parts.get("xl/styles.xml") ?? "");
  let cells = 0;
  for (const [path, xml] of parts) {
    cells += areaOf(xml);
    if (cells > MAX_CELLS) throw tooLarge(name, `spans more than ${MAX_CELLS.toLocaleString("en")} cells`);
    archive.file(path, Buffer.from(withTypedNumbers(withErrorsAsText(xml), formats)));
  }
  return archive.generateAsync({ type: "nodebuffer" });
}

function shownDate(date: Date): string {
  const iso = new Date(Math.round(date.getTime() / 1000) * 1000).toISOString();
  const [day, time] = [iso.slice(0, 10), iso.slice(11, 19).replace(/:00$/, "")];
  // A time of day alone is stored as one of the day before the calendar starts.
  if (day < "1900") return time;
  return time === "00:00" ? day : `${day} ${time}`;
}

async function sheetsOf(bytes: Buffer, name: string): Promise<{ title: string; lines: Line[] }[]> {
  try {
    const sheets = await readXlsxFile(await repacked(bytes, name), { parseNumber: shownNumber });
    return sheets.map(({ sheet, data }) => ({
      title: sheet,
      lines: data.flatMap((row, at) => {
        const cells = row.map((cell) => (cell instanceof Date ? shownDate(cell) : String(cell ?? "")));
        return cells.some(Boolean) ? [{ number: at + 1, cells }] : [];
      }),
    }));
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    throw badFile(name, "is damaged, or is no Excel workbook; save the sheet again as .xlsx or as CSV");
  }
}

/** The rows of the sheet whose header has the most known names. */
export async function workbookRows(bytes: Buffer, name: string, inputsSchema: JsonObject): Promise<Rows> {
  const sheets = (await sheetsOf(bytes, name)).filter(({ lines }) => lines.length);
  const scores = sheets.map(({ lines }) =>
    countKnown(lines[headerIndex(lines, inputsSchema)]?.cells ?? [], inputsSchema),
  );
  const chosen = sheets[scores.indexOf(Math.max(...scores))];
  const rows = tableRows(chosen?.lines ?? [], inputsSchema);
  const others = sheets.filter((sheet) => sheet !== chosen).map(({ title }) => `“${title}”`);
  if (others.length) rows.notes.unshift(`Only the sheet “${chosen?.title}” was read, and not ${others.join(", ")}.`);
  return rows;
}
