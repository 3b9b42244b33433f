import { z } from "zod";
import type { Component } from "@/lib/config/component";
import { exportComponent } from "@/lib/config/io/export";
import { isGallery } from "@/lib/config/io/gallery";
import { importFile } from "@/lib/config/io/import";
import { toPythonScript } from "@/lib/config/io/python-script";
import { readDocument } from "@/lib/config/io/read-document";
import { typeOf } from "@/lib/config/registry";
import type { Studio } from "@/lib/studio/studio";
import { readBytes } from "../request";
import { teamSummary, teamSummarySchema } from "../resources";
import { defineRoute } from "../route";
import { fileNameQuery, jsonFile } from "../shapes";

interface Opened {
  components: Component[];
  notes: string[];
  galleryId?: string;
}

/** A gallery goes to the Library whole, and gives its teams, or else its agents. */
async function open(studio: Studio, bytes: Uint8Array, name: string): Promise<Opened> {
  if (!isGallery(readDocument(bytes, name).value)) return importFile(bytes, name);
  const added = await studio.galleries.addFile(bytes, name);
  const { parts } = await studio.galleries.get(added.id);
  const teams = parts.filter((part) => typeOf(part) === "team");
  return {
    components: teams.length ? teams : parts.filter((part) => typeOf(part) === "agent"),
    notes: [`The whole gallery, ${added.name}, is in the Library.`, ...added.notes],
    galleryId: added.id,
  };
}

export const teamFileRoutes = [
  defineRoute({
    method: "POST",
    path: "/api/teams/import",
    name: "importTeams",
    summary: "Import a file's teams. They get no consent, so each is reviewed before it first runs",
    query: fileNameQuery,
    takesFile: true,
    answer: z.object({
      items: z.array(teamSummarySchema),
      notes: z.array(z.string()),
      galleryId: z.string().optional(),
    }),
    status: 201,
    async handle({ studio, query, request }) {
      const file = await open(studio, await readBytes(request), query.name);
      const notes = new Set(file.notes);
      const items: z.input<typeof teamSummarySchema>[] = [];
      for (const component of file.components) {
        const imported = await studio.teams.import(component, "nothing");
        items.push(teamSummary(imported.team));
        for (const note of imported.notes) notes.add(note);
      }
      return { items, notes: [...notes], galleryId: file.galleryId };
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/teams/:id/export",
    name: "exportTeam",
    summary: "A team as Python AutoGen loads it, with its Library models written out and without keys",
    query: z.object({ format: z.enum(["json", "python"]).default("json") }),
    sends: ["application/json", "text/plain"],
    async handle({ studio, params, query }) {
      const { component } = exportComponent((await studio.teams.get(params.id)).component);
      return query.format === "json" ? jsonFile(component) : new Response(toPythonScript(component));
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/teams/:id/stored",
    name: "getStoredTeam",
    summary: "A team's text exactly as it is stored, even if it is damaged",
    sends: ["text/plain"],
    handle: async ({ studio, params }) => new Response(await studio.teams.storedText(params.id)),
  }),
];
