import { headerIndex } from "@/lib/tools/sql/csv/read-table";
import { readLines } from "@/lib/tools/sql/csv/records";
import type { Document } from "./document";
import { readText } from "./text";

function toRow(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replace(/\s+/g, " ").replaceAll("|", "\\|")).join(" | ")} |`;
}

/** As a Markdown table, whatever the delimiter was, below any title that the sheet has. */
export async function readCsv(bytes: Buffer, name: string): Promise<Omit<Document, "format">> {
  const { pages, notes } = readText(bytes, name);
  const { lines } = await readLines(Buffer.from(pages.join("")), name);
  const start = headerIndex(lines);
  const [header, ...rows] = lines.slice(start).map(({ cells }) => cells);
  if (!header) return { pages: [], notes };
  const titles = lines.slice(0, start).map(({ cells }) => `${cells.join(" ").trim()}\n`);
  return { pages: [[...titles, ...[header, header.map(() => "---"), ...rows].map(toRow)].join("\n")], notes };
}
