import { z } from "zod";
import { importFile } from "@/lib/config/import";
import { studio } from "@/lib/studio/current";
import { readBytes, readQuery, route } from "../../http";
import { teamSummary } from "../../resources";

const querySchema = z.object({ name: z.string().max(300).default("The file") });

/** The body is a file as it is on disk. Its teams get no consent, so each is reviewed before it first runs. */
export const POST = route(async (request) => {
  const file = importFile(await readBytes(request), readQuery(request, querySchema).name);
  const notes = new Set(file.notes);
  const items: object[] = [];
  for (const component of file.components) {
    const imported = await studio().teams.import(component, "nothing");
    items.push(teamSummary(imported.team));
    for (const note of imported.notes) notes.add(note);
  }
  return { items, notes: [...notes] };
}, 201);
