import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { exportGallery as toGalleryFile } from "@/lib/config/io/gallery";
import { partNameOf } from "@/lib/config/part-name";
import { withWarnings } from "../exported-file";
import { readBytes } from "../http/request";
import { defineOperation } from "../operation";
import { teamSummary } from "../resources";
import { fileNameInput, idAnswer, idInput, jsonFile, noInput, onePage, wholeList } from "../shapes";

const addedSchema = z.object({
  id: z.string(),
  name: z.string(),
  outcome: z.enum(["added", "updated", "unchanged"]),
  notes: z.array(z.string()),
});

const partInput = idInput.extend({ index: z.int() });

export const listGalleries = defineOperation({
  summary: "The galleries, newest first",
  permission: "library.read",
  route: "GET /api/galleries",
  input: noInput,
  answer: wholeList(z.object({ id: z.string(), name: z.string(), source: z.string().nullable(), partCount: z.int() })),
  handle: async (_, { studio }) => onePage(await studio.galleries.list()),
});

export const getGallery = defineOperation({
  summary: "A gallery with its parts",
  permission: "library.read",
  input: idInput,
  handle: ({ id }, { studio }) => studio.galleries.get(id),
});

export const addGallery = defineOperation({
  summary: "Add a gallery, given as JSON or by its address",
  permission: "library.write",
  route: "POST /api/galleries",
  status: 201,
  isSlow: true,
  input: z.object({ url: z.string().trim().nullish(), gallery: jsonObjectSchema.nullish() }),
  answer: addedSchema,
  async handle({ url, gallery }, { studio, request, source }) {
    if (url) return studio.galleries.addUrl(url, request().signal);
    if (gallery) return studio.galleries.add(gallery);
    const remedy = source === "studio" ? "fill it in" : 'send a "url" or a "gallery"';
    throw new TeamwrightError("bad_request", `The gallery's address is empty; ${remedy}.`);
  },
});

export const importGallery = defineOperation({
  summary: "Add a gallery from a file",
  permission: "library.write",
  route: "POST /api/galleries/import",
  status: 201,
  upload: "file",
  input: fileNameInput,
  answer: addedSchema,
  handle: async ({ name }, { studio, request }) => studio.galleries.addFile(await readBytes(request()), name),
});

export const exportGallery = defineOperation({
  summary: "A gallery as AutoGen Studio reads it, without keys",
  permission: "library.read",
  route: "GET /api/galleries/:id",
  input: idInput,
  sends: ["application/json"],
  async handle({ id }, { studio }) {
    const { file, warnings } = toGalleryFile(await studio.galleries.get(id));
    return withWarnings(jsonFile(file), warnings);
  },
});

export const saveGalleryPart = defineOperation({
  summary: "Keep one of a gallery's parts in the Library",
  permission: "library.write",
  input: partInput,
  async handle({ id, index }, { studio }) {
    const component = await studio.galleries.part(id, index);
    return studio.library.save({ name: partNameOf(component), component });
  },
});

export const createTeamFromGallery = defineOperation({
  summary: "Make a team from one of a gallery's. It is reviewed before it first runs",
  permission: "teams.write",
  input: partInput,
  async handle({ id, index }, { studio }) {
    return teamSummary((await studio.teams.import(await studio.galleries.part(id, index), "nothing")).team);
  },
});

export const deleteGallery = defineOperation({
  summary: "Remove a gallery. What was taken from it stays",
  permission: "library.write",
  route: "DELETE /api/galleries/:id",
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.galleries.delete(id);
    return { id };
  },
});
