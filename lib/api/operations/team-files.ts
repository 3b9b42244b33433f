import { z } from "zod";
import { requirePermission } from "@/lib/auth/caller";
import type { Component } from "@/lib/config/component";
import { exportComponent } from "@/lib/config/io/export";
import { isGallery } from "@/lib/config/io/gallery";
import { importFile } from "@/lib/config/io/import";
import { toPythonScript } from "@/lib/config/io/python-script";
import { readDocument } from "@/lib/config/io/read-document";
import { typeOf } from "@/lib/config/registry";
import { readBytes } from "../http/request";
import type { Context } from "../operation";
import { defineOperation } from "../operation";
import { teamSummary, teamSummarySchema } from "../resources";
import { fileNameInput, idInput, jsonFile } from "../shapes";

interface Opened {
  components: Component[];
  notes: string[];
  galleryId?: string;
}

/** A gallery goes to the Library whole, and gives its teams, or else its agents. */
async function open(bytes: Uint8Array, name: string, { studio, caller }: Context): Promise<Opened> {
  if (!isGallery(readDocument(bytes, name).value)) return importFile(bytes, name);
  requirePermission(caller, "library.write");
  const added = await studio.galleries.addFile(bytes, name);
  const { parts } = await studio.galleries.get(added.id);
  const teams = parts.filter((part) => typeOf(part) === "team");
  return {
    components: teams.length ? teams : parts.filter((part) => typeOf(part) === "agent"),
    notes: [`The whole gallery, ${added.name}, is in the Library.`, ...added.notes],
    galleryId: added.id,
  };
}

export const importTeams = defineOperation({
  summary: "Import a file's teams. They get no consent, so each is reviewed before it first runs",
  permission: "teams.write",
  route: "POST /api/teams/import",
  status: 201,
  upload: "file",
  input: fileNameInput,
  answer: z.object({ items: z.array(teamSummarySchema), notes: z.array(z.string()), galleryId: z.string().optional() }),
  async handle({ name }, context) {
    const file = await open(await readBytes(context.request()), name, context);
    const notes = new Set(file.notes);
    const items: z.input<typeof teamSummarySchema>[] = [];
    for (const component of file.components) {
      const imported = await context.studio.teams.import(component, "nothing");
      items.push(teamSummary(imported.team));
      for (const note of imported.notes) notes.add(note);
    }
    return { items, notes: [...notes], galleryId: file.galleryId };
  },
});

export const exportTeam = defineOperation({
  summary: "A team as Python AutoGen loads it, with its Library models written out and without keys",
  permission: "teams.read",
  route: "GET /api/teams/:id/export",
  input: idInput.extend({ format: z.enum(["json", "python"]).default("json") }),
  sends: ["application/json", "text/plain"],
  async handle({ id, format }, { studio }) {
    const { component } = exportComponent((await studio.teams.get(id)).component);
    return format === "json" ? jsonFile(component) : new Response(toPythonScript(component));
  },
});

export const getStoredTeam = defineOperation({
  summary: "A team's text exactly as it is stored, even if it is damaged",
  permission: "teams.read",
  route: "GET /api/teams/:id/stored",
  input: idInput,
  sends: ["text/plain"],
  handle: async ({ id }, { studio }) => new Response(await studio.teams.storedText(id)),
});
