/** The first lines of a generated page. */
export function pageHeader(title: string, source: string): string {
  return `# ${title}\n\n<!-- \`npm run reference\` generates this page from ${source}. Do not edit it. -->`;
}

export const code = (text: string): string => `\`${text}\``;

/** A table, or nothing if it would have no rows. */
export function table(columns: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replace(/\s+/g, " ")).join(" | ")} |`;
  return rows.length ? [columns, columns.map(() => "---"), ...rows].map(line).join("\n") : "";
}

/** Joins blocks of Markdown, and skips the empty ones. */
export function blocks(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** The anchor that GitHub gives a heading. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}
