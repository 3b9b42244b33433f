import { setImmediate as nextTask } from "node:timers/promises";
import { z } from "zod";
import { requirePermission } from "@/lib/auth/caller";
import { exportComponent } from "@/lib/config/io/export";
import { isGallery } from "@/lib/config/io/gallery";
import { importContent } from "@/lib/config/io/import";
import { toPythonScript } from "@/lib/config/io/python-script";
import type { DocumentContent } from "@/lib/config/io/read-document";
import { readTeamFile } from "@/lib/studio/library/read-team-file";
import { importGalleryTeams } from "@/lib/studio/teams/gallery-teams";
import { withWarnings } from "../exported-file";
import { readBytes } from "../http/request";
import type { Context } from "../operation";
import { defineOperation } from "../operation";
import { teamSummary, teamSummarySchema } from "../resources";
import { fileNameInput, idInput, jsonFile } from "../shapes";

const importedSchema = z.object({
  items: z.array(teamSummarySchema).describe("From a gallery, also the teams that an earlier import of it gave"),
  addedCount: z.int().describe("How many of them are new"),
  notes: z.array(z.string()),
  galleryId: z.string().optional(),
});

type Imported = z.input<typeof importedSchema>;

/** A gallery goes to the Library whole, and gives its teams. */
async function importGallery(content: DocumentContent, name: string, { studio, caller }: Context): Promise<Imported> {
  requirePermission(caller, "library.write");
  const added = await studio.galleries.addContent(content, name);
  const { ids, addedCount, notes } = await importGalleryTeams(await studio.galleries.get(added.id), studio.teams);
  const items: Imported["items"] = [];
  for (const id of ids) items.push(teamSummary(await studio.teams.getStored(id)));
  const all = [`The whole gallery, ${added.name}, is in the Library.`, ...added.notes, ...notes];
  return { items, addedCount, notes: [...new Set(all)], galleryId: added.id };
}

async function importTeamFile(content: DocumentContent, name: string, { studio }: Context): Promise<Imported> {
  const file = importContent(content, name);
  const notes = new Set(file.notes);
  const items: Imported["items"] = [];
  for (const component of file.components) {
    await nextTask();
    const imported = await studio.teams.import(component, "nothing");
    items.push(teamSummary(imported.team));
    for (const note of imported.notes) notes.add(note);
  }
  return { items, addedCount: items.length, notes: [...notes] };
}

export const importTeams = defineOperation({
  summary: "Import a file's teams. They get no consent, so each is reviewed before it first runs",
  permission: "teams.write",
  route: "POST /api/teams/import",
  status: 201,
  upload: "file",
  input: fileNameInput,
  answer: importedSchema,
  async handle({ name }, context) {
    const content = await readTeamFile(await readBytes(context.request()), name);
    return (isGallery(content.value) ? importGallery : importTeamFile)(content, name, context);
  },
});

export const exportTeam = defineOperation({
  summary: "A team as Python AutoGen loads it, with its Library models written out and without keys",
  permission: "teams.read",
  route: "GET /api/teams/:id/export",
  input: idInput.extend({ format: z.enum(["json", "python"]).default("json") }),
  sends: ["application/json", "text/plain"],
  async handle({ id, format }, { studio }) {
    const { component, warnings } = exportComponent((await studio.teams.get(id)).component);
    return withWarnings(format === "json" ? jsonFile(component) : new Response(toPythonScript(component)), warnings);
  },
});

export const getExportWarnings = defineOperation({
  summary: "What Python AutoGen would ignore, refuse or lack in the team's export",
  permission: "teams.read",
  route: "GET /api/teams/:id/export/warnings",
  input: idInput,
  answer: z.object({ warnings: z.array(z.string()) }),
  handle: async ({ id }, { studio }) => ({
    warnings: exportComponent((await studio.teams.get(id)).component).warnings,
  }),
});

export const getStoredTeam = defineOperation({
  summary: "A team's text exactly as it is stored, even if it is damaged",
  permission: "teams.read",
  route: "GET /api/teams/:id/stored",
  input: idInput,
  sends: ["text/plain"],
  handle: async ({ id }, { studio }) => new Response(await studio.teams.storedText(id)),
});
