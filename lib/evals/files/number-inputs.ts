// A spreadsheet writes a number as its user's country does, and only the whole column shows which way that is.
import { getAt, type JsonObject } from "@/lib/base/json";
import { typesOf } from "@/lib/config/templating/values";
import { readNumbers } from "@/lib/tools/sql/csv/numbers";
import type { Column } from "./columns";
import { cellText, type Row } from "./rows";

export function takesOnlyNumbers(inputsSchema: JsonObject, input: string): boolean {
  const types = typesOf(getAt(inputsSchema, ["properties", input])).filter((type) => type !== "null");
  return types.length > 0 && types.every((type) => type === "number" || type === "integer");
}

/** Puts numbers into the cells of the inputs that take them, and says what it had to assume. */
export function readNumberColumns(rows: Row[], columns: Map<string, Column>, inputsSchema: JsonObject): string[] {
  return [...columns].flatMap(([name, { input }]) => {
    if (!input || !takesOnlyNumbers(inputsSchema, input)) return [];
    const fields = rows
      .flatMap((row) => row.fields.filter(([column]) => column === name))
      .filter(([, cell]) => readNumbers([cellText(cell)], undefined));
    const cells = fields.map(([, cell]) => cellText(cell));
    const { values = [], note } = readNumbers(cells, undefined) ?? {};
    for (const [at, field] of fields.entries()) field[1] = values[at] ?? field[1];
    return note && cells.length ? [`The column “${name}” ${note}.`] : [];
  });
}
