import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { exportGallery } from "@/lib/config/io/gallery";
import { readBytes } from "../request";
import { defineRoute } from "../route";
import { fileNameQuery, idAnswer, jsonFile, wholeList } from "../shapes";

const addedAnswer = z.object({
  id: z.string(),
  name: z.string(),
  outcome: z.enum(["added", "updated", "unchanged"]),
  notes: z.array(z.string()),
});

export const galleryRoutes = [
  defineRoute({
    method: "GET",
    path: "/api/galleries",
    name: "listGalleries",
    summary: "The galleries, newest first",
    answer: wholeList(
      z.object({ id: z.string(), name: z.string(), source: z.string().nullable(), partCount: z.int() }),
    ),
    handle: async ({ studio }) => ({ items: await studio.galleries.list(), next: null }),
  }),
  defineRoute({
    method: "POST",
    path: "/api/galleries",
    name: "addGallery",
    summary: "Add a gallery, given as JSON or by its address",
    body: z.union([z.object({ url: z.string().trim().min(1) }), z.object({ gallery: jsonObjectSchema })], {
      error: 'must have a "url" or a "gallery"',
    }),
    answer: addedAnswer,
    status: 201,
    handle: ({ studio, body, request }) =>
      "url" in body ? studio.galleries.addUrl(body.url, request.signal) : studio.galleries.add(body.gallery),
  }),
  defineRoute({
    method: "POST",
    path: "/api/galleries/import",
    name: "importGallery",
    summary: "Add a gallery from a file",
    query: fileNameQuery,
    takesFile: true,
    answer: addedAnswer,
    status: 201,
    handle: async ({ studio, query, request }) => studio.galleries.addFile(await readBytes(request), query.name),
  }),
  defineRoute({
    method: "GET",
    path: "/api/galleries/:id",
    name: "exportGallery",
    summary: "A gallery as AutoGen Studio reads it, without keys",
    sends: ["application/json"],
    handle: async ({ studio, params }) => jsonFile(exportGallery(await studio.galleries.get(params.id)).file),
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/galleries/:id",
    name: "deleteGallery",
    summary: "Remove a gallery. What was taken from it stays",
    answer: idAnswer,
    async handle({ studio, params: { id } }) {
      await studio.galleries.delete(id);
      return { id };
    },
  }),
];
