import { z } from "zod";

const count = z.object({ added: z.int(), known: z.int().describe("Brought over by an earlier import") });

/** What an import brought over. */
export const importReportSchema = z.object({
  teams: count,
  galleries: count,
  sessions: count,
  runs: count,
  secrets: count,
  /** What was changed or left out. */
  notes: z.array(z.string()),
});

export type ImportReport = z.output<typeof importReportSchema>;
export type Counted = Exclude<keyof ImportReport, "notes">;

const SINGULAR: Record<Counted, string> = {
  teams: "team",
  galleries: "gallery",
  sessions: "session",
  runs: "run",
  secrets: "secret",
};

export function emptyReport(): ImportReport {
  const none = (): ImportReport[Counted] => ({ added: 0, known: 0 });
  return { teams: none(), galleries: none(), sessions: none(), runs: none(), secrets: none(), notes: [] };
}

export function describeImport(report: ImportReport): string {
  const list = (which: "added" | "known"): string =>
    new Intl.ListFormat("en-GB").format(
      (Object.keys(SINGULAR) as Counted[]).flatMap((key) => {
        const number = report[key][which];
        return number ? `${number} ${number === 1 ? SINGULAR[key] : key}` : [];
      }),
    );
  const [added, known] = [list("added"), list("known")];
  return `${added ? `Imported ${added}.` : "Nothing new to import."}${known && ` Already here: ${known}.`}`;
}

/** Whether these first bytes are those of a SQLite database. */
export function isSqlite(head: Uint8Array): boolean {
  return new TextDecoder().decode(head.subarray(0, 16)) === "SQLite format 3\0";
}
