import { childAt, findAll, isOn, valueAt, type XmlElement } from "./xml";

interface Cell {
  html: string;
  tag: "td" | "th";
  columns: number;
  rows: number;
}

function isBold(row: XmlElement | undefined): boolean {
  const runs = row ? findAll(row, "r").filter((run) => childAt(run, "t")?.text.trim()) : [];
  return runs.length > 0 && runs.every((run) => isOn(run, "rPr", "b"));
}

/** Word writes a merged cell again in each place that it continues into, and HTML writes it once. */
export function tableToHtml(table: XmlElement, caption: string, toHtml: (cell: XmlElement) => string): string {
  const rows = findAll(table, "tr").filter((row) => !childAt(row, "trPr", "del"));
  const above = new Map<number, Cell>();
  const merged = rows.map((row, index) => {
    // Few authors mark a header, and most make it bold.
    const isHeader = isOn(row, "trPr", "tblHeader") || (index === 0 && isBold(row) && !isBold(rows.at(-1)));
    let column = Number(valueAt(row, "trPr", "gridBefore")) || 0;
    const cells: Cell[] = column > 0 ? [{ html: "", tag: "td", columns: column, rows: 1 }] : [];
    for (const element of findAll(row, "tc")) {
      const continues = (merge: string): boolean => {
        const setting = childAt(element, "tcPr", merge);
        return setting !== undefined && setting.attributes.val !== "restart";
      };
      const [html, columns] = [toHtml(element), Number(valueAt(element, "tcPr", "gridSpan")) || 1];
      const [upper, left] = [continues("vMerge") && above.get(column), continues("hMerge") && cells.at(-1)];
      const first = upper || left;
      if (upper) upper.rows++;
      else if (left) left.columns += columns;
      if (first) first.html += html;
      else {
        const cell: Cell = { html, tag: isHeader ? "th" : "td", columns, rows: 1 };
        cells.push(cell);
        above.set(column, cell);
      }
      column += columns;
    }
    return cells;
  });
  const cellToHtml = ({ html, tag, columns, rows }: Cell): string =>
    `<${tag} colspan="${columns}" rowspan="${rows}">${html}</${tag}>`;
  const body = merged.map((cells) => `<tr>${cells.map(cellToHtml).join("")}</tr>`).join("");
  return `<table>${caption && `<caption>${caption}</caption>`}${body}</table>`;
}
