import type { Database } from "@/db/database";
import { listRefused } from "@/db/knowledge/sources";

const SHOWN_CHARACTERS = 80;

/** By the id of each source, a note on its passages that the embedding server refused. */
export async function refusalNotes(database: Database, collectionId: string): Promise<Map<string, string>> {
  const notes = (await listRefused(database, collectionId)).map(({ sourceId, total, first }) => {
    const start = [...first.content.replace(/\s+/g, " ")].slice(0, SHOWN_CHARACTERS).join("");
    const passage = `the passage${first.page ? ` on page ${first.page}` : ""} that starts “${start}”`;
    const [more, them] = total > 1 ? [` and ${total - 1} more`, "them"] : ["", "it"];
    const note = `The embedding server refused ${passage}${more} (${first.refusal}), so only keyword search finds ${them}; edit ${them}, or choose another model.`;
    return [sourceId, note] as const;
  });
  return new Map(notes);
}
