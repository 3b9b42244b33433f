import { z } from "zod";
import { MAX_DOCUMENT_BYTES } from "@/lib/base/document-limit";
import { embeddingSchema } from "@/lib/config/connections/embedding";
import { readBytes } from "./request";
import { defineRoute, type Route } from "./route";
import { pageSchema, wholeList } from "./shapes";

const indexed = {
  id: z.string(),
  name: z.string(),
  passages: z.int(),
  pending: z.int().describe("Passages still to be indexed"),
};
const notes = z.array(z.string());
const collectionSchema = z.object({ ...indexed, embedding: embeddingSchema, failure: z.string().nullable() });
const detailsSchema = collectionSchema.extend({
  sources: z.array(z.object({ ...indexed, isFile: z.boolean(), pages: z.int().nullable(), notes })),
});

export const knowledgeRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/knowledge",
    name: "listCollections",
    summary: "The collections",
    answer: wholeList(collectionSchema),
    handle: async ({ studio }) => ({ items: await studio.knowledge.list(), next: null }),
  }),
  defineRoute({
    method: "POST",
    path: "/api/knowledge",
    name: "createCollection",
    summary: "Add an empty collection",
    body: z.object({ name: z.string(), embedding: embeddingSchema.optional() }),
    answer: detailsSchema,
    status: 201,
    handle: ({ studio, body }) => studio.knowledge.create(body.name, body.embedding),
  }),
  defineRoute({
    method: "GET",
    path: "/api/knowledge/:name",
    name: "getCollection",
    summary: "A collection with its sources",
    answer: detailsSchema,
    handle: ({ studio, params }) => studio.knowledge.get(params.name),
  }),
  defineRoute({
    method: "PUT",
    path: "/api/knowledge/:name",
    name: "setEmbedding",
    summary: "Change how a collection is searched, and index it again",
    body: z.object({ embedding: embeddingSchema }),
    answer: detailsSchema,
    async handle({ studio, params, body }) {
      await studio.knowledge.setEmbedding(params.name, body.embedding);
      return studio.knowledge.get(params.name.trim());
    },
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/knowledge/:name",
    name: "deleteCollection",
    summary: "Delete a collection",
    answer: z.object({ name: z.string() }),
    async handle({ studio, params }) {
      await studio.knowledge.delete(params.name);
      return params;
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/knowledge/:name/files",
    name: "addDocument",
    summary: "Add a document of up to 50 MB. It is indexed after the answer",
    query: z.object({ name: z.string().min(1).max(300).describe("The file's name") }),
    takesFile: true,
    answer: z.object({ name: z.string(), outcome: z.enum(["added", "replaced", "unchanged"]), notes }),
    status: 201,
    handle: async ({ studio, params, query, request }) =>
      studio.knowledge.addFile(params.name, { name: query.name, bytes: await readBytes(request, MAX_DOCUMENT_BYTES) }),
  }),
  defineRoute({
    method: "GET",
    path: "/api/knowledge/:name/passages",
    name: "listPassages",
    summary: "The passages of one source",
    query: z.object({ source: z.string().min(1), cursor: z.coerce.number().int().optional() }),
    answer: pageSchema(z.object({ id: z.int(), content: z.string(), page: z.int().nullable() })),
    handle: ({ studio, params, query }) => studio.knowledge.passages(params.name, query.source, query.cursor),
  }),
  defineRoute({
    method: "POST",
    path: "/api/knowledge/:name/passages",
    name: "addPassage",
    summary: "Add a text",
    body: z.object({ content: z.string() }),
    answer: z.object({ notice: z.string().nullable() }),
    status: 201,
    async handle({ studio, params, body }) {
      const entry = { collection: params.name, source: "Written by you", text: body.content };
      return { notice: (await studio.knowledge.write(entry)) ?? null };
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/knowledge/:name/query",
    name: "queryCollection",
    summary: "The best passages for a text",
    body: z.object({
      text: z.string().trim().min(1).max(2000),
      k: z.int().min(1).default(3),
      threshold: z.number().optional(),
    }),
    answer: z.object({
      matches: z.array(
        z.object({ content: z.string(), source: z.string(), page: z.int().optional(), score: z.number() }),
      ),
      isEmpty: z.boolean(),
      notice: z.string().optional(),
    }),
    handle: ({ studio, params, body, request }) =>
      studio.knowledge.search({ collection: params.name, ...body }, request.signal),
  }),
];
