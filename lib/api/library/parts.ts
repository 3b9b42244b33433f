import { z } from "zod";
import { markForeign } from "@/lib/config/consent/foreign";
import { componentSchema } from "@/lib/config/fields";
import { exportGallery } from "@/lib/config/io/gallery";
import { upgradeDocument } from "@/lib/config/io/upgrade";
import { assertShallow } from "@/lib/config/parse/limits";
import { partNameOf } from "@/lib/config/part-name";
import type { LibraryPart } from "@/lib/studio/library/views";
import type { Studio } from "@/lib/studio/studio";
import { defineRoute } from "../route";
import { idAnswer, jsonFile, wholeList } from "../shapes";

const partAnswer = z.object({ id: z.string(), name: z.string(), type: z.string(), component: componentSchema });

const partBody = z.object({
  component: componentSchema,
  name: z.string().trim().min(1).max(200).optional(),
  trust: z.boolean().optional().describe("Without it, what the part does is reviewed in each team that takes it"),
});

function store(studio: Studio, body: z.output<typeof partBody>, replaced?: LibraryPart): Promise<LibraryPart> {
  assertShallow(body.component, "This part");
  const component = upgradeDocument(body.component, () => {});
  return studio.library.save({
    id: replaced?.id,
    name: body.name ?? replaced?.name ?? partNameOf(component),
    component: body.trust ? component : markForeign(component),
  });
}

export const partRoutes = [
  defineRoute({
    method: "GET",
    path: "/api/library",
    name: "listParts",
    summary: "The Library's models and saved parts, the last used first",
    answer: wholeList(partAnswer),
    handle: async ({ studio }) => ({ items: await studio.library.list(), next: null }),
  }),
  defineRoute({
    method: "POST",
    path: "/api/library",
    name: "addPart",
    summary: "Keep a model, an agent or a tool in the Library",
    body: partBody,
    answer: partAnswer,
    status: 201,
    handle: ({ studio, body }) => store(studio, body),
  }),
  defineRoute({
    method: "GET",
    path: "/api/library/export",
    name: "exportLibrary",
    summary: "The Library's models and parts and every team, as a gallery for AutoGen Studio",
    sends: ["application/json"],
    async handle({ studio }) {
      const saved = (await studio.library.list()).map(({ name, component }) => ({ ...component, label: name }));
      const teams = (await studio.teams.list({ limit: 1_000_000 })).items.map(({ component }) => component);
      const about = { id: "gallery_teamwright", name: "Teamwright library", metadata: { author: "Teamwright" } };
      return jsonFile(exportGallery({ about, parts: [...teams, ...saved] }).file);
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/library/:id",
    name: "getPart",
    summary: "One part, and the teams that link to it",
    answer: partAnswer.extend({ usedBy: z.array(z.object({ id: z.string(), name: z.string() })) }),
    handle: async ({ studio: { library }, params: { id } }) => ({
      ...(await library.get(id)),
      usedBy: await library.usersOf(id),
    }),
  }),
  defineRoute({
    method: "PUT",
    path: "/api/library/:id",
    name: "replacePart",
    summary: "Replace a part. A model changes in every team that links to it",
    body: partBody,
    answer: partAnswer,
    handle: async ({ studio, params, body }) => store(studio, body, await studio.library.get(params.id)),
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/library/:id",
    name: "deletePart",
    summary: "Delete a part. Teams that link to it keep a copy",
    answer: idAnswer,
    async handle({ studio, params: { id } }) {
      await studio.library.delete(id);
      return { id };
    },
  }),
];
