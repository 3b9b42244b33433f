import { type Document, MAX_CHARACTERS, tooMuchText } from "../document";
import { toMarkdown } from "../tables/table";
import { readText } from "../text";
import { type SheetTable, tablesIn } from "./find-tables";
import { readLines } from "./records";

const MAX_NOTES = 5;

function notesOn({ header, line, wideLine, isDoubtful }: SheetTable, before: SheetTable | undefined): string[] {
  if (isDoubtful) return [`Line ${line} may begin another table, so the rows from there do not name their columns.`];
  const notes = wideLine
    ? [`Line ${wideLine} has more cells than its header; put quotes around values that hold the separator.`]
    : [];
  if (String(header) === String(before?.header)) return notes;
  if (!Array.isArray(header)) return [`Line ${line} holds figures, so it was not taken as a header.`];
  return before ? [`Line ${line} was taken as the header of another table.`, ...notes] : notes;
}

/** As Markdown tables, whatever the delimiter was, each below any title that it has. */
export async function readCsv(bytes: Buffer, name: string): Promise<Omit<Document, "format">> {
  const { pages, notes } = readText(bytes, name);
  const lines = readLines(pages.join(""), name);
  if (!lines.length) return { pages: [], notes };
  const { tables, remarks } = tablesIn(lines);
  let size = 0;
  const written = tables.map((table) => {
    const markdown = toMarkdown(table);
    size += markdown.length;
    if (size > MAX_CHARACTERS) throw tooMuchText(name);
    return markdown;
  });
  const assumed = tables.flatMap((table, at) => notesOn(table, tables[at - 1])).slice(0, MAX_NOTES);
  return { pages: [[...written, remarks].join("\n\n")], notes: [...notes, ...assumed] };
}
