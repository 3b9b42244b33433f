import type { Rows } from "./query";

/** A name that an earlier column has gets a number, as in `id` and `id_2`. */
function distinctNames(columns: string[]): string[] {
  const taken = new Set(columns);
  const counts = new Map<string, number>();
  return columns.map((column) => {
    let count = (counts.get(column) ?? 0) + 1;
    while (count > 1 && taken.has(`${column}_${count}`)) count++;
    counts.set(column, count);
    const name = count > 1 ? `${column}_${count}` : column;
    taken.add(name);
    return name;
  });
}

/** A JSON list with an object for each row. */
export function formatRecords({ columns, rows }: Rows): string {
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  const records = rows.map((cells) => `{${cells.map((cell, index) => `${keys[index]}: ${cell}`).join(", ")}}`);
  return records.length ? `[\n${records.join(",\n")}\n]` : "[]";
}
