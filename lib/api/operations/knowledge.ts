import { z } from "zod";
import { MAX_DOCUMENT_BYTES } from "@/lib/base/document-limit";
import { embeddingSchema } from "@/lib/config/connections/embedding";
import { readBytes } from "../http/request";
import { defineOperation } from "../operation";
import { noInput, nonEmpty, onePage, pageSchema, wholeList } from "../shapes";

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

const collectionInput = z.object({ collection: z.string().describe("Its name") });

export const listCollections = defineOperation({
  summary: "The collections",
  permission: "library.read",
  route: "GET /api/knowledge",
  input: noInput,
  answer: wholeList(collectionSchema),
  handle: async (_, { studio }) => onePage(await studio.knowledge.list()),
});

export const createCollection = defineOperation({
  summary: "Add an empty collection",
  permission: "library.write",
  route: "POST /api/knowledge",
  status: 201,
  input: z.object({ name: z.string(), embedding: embeddingSchema.optional() }),
  answer: detailsSchema,
  handle: ({ name, embedding }, { studio }) => studio.knowledge.create(name, embedding),
});

export const getCollection = defineOperation({
  summary: "A collection with its sources",
  permission: "library.read",
  route: "GET /api/knowledge/:collection",
  input: collectionInput,
  answer: detailsSchema,
  handle: ({ collection }, { studio }) => studio.knowledge.get(collection),
});

export const setEmbedding = defineOperation({
  summary: "Change how a collection is searched, and index it again",
  permission: "library.write",
  route: "PUT /api/knowledge/:collection",
  isSlow: true,
  input: collectionInput.extend({ embedding: embeddingSchema }),
  answer: detailsSchema,
  async handle({ collection, embedding }, { studio }) {
    await studio.knowledge.setEmbedding(collection, embedding);
    return studio.knowledge.get(collection.trim());
  },
});

export const deleteCollection = defineOperation({
  summary: "Delete a collection",
  permission: "library.write",
  route: "DELETE /api/knowledge/:collection",
  isSlow: true,
  input: collectionInput,
  answer: z.object({ name: z.string() }),
  async handle({ collection }, { studio }) {
    await studio.knowledge.delete(collection);
    return { name: collection };
  },
});

export const addDocument = defineOperation({
  summary: "Add a document. It is indexed after the answer",
  permission: "library.write",
  route: "POST /api/knowledge/:collection/files",
  status: 201,
  upload: "file",
  input: collectionInput.extend({
    name: z.string().min(1).max(300).describe("The file's name"),
    replace: z
      .union([z.boolean(), z.stringbool()])
      .optional()
      .describe("With false, a different file of this name gives 409"),
  }),
  answer: z.object({ name: z.string(), outcome: z.enum(["added", "replaced", "unchanged"]), notes }),
  handle: async ({ collection, name, replace }, { studio, request }) =>
    studio.knowledge.addFile(collection, {
      name,
      replaces: replace,
      bytes: await readBytes(request(), MAX_DOCUMENT_BYTES),
    }),
});

export const deleteSource = defineOperation({
  summary: "Delete a file, or a group of entries, from a collection",
  permission: "library.write",
  input: collectionInput.extend({ source: z.string() }),
  handle: ({ collection, source }, { studio }) => studio.knowledge.deleteSource(collection, source),
});

export const listPassages = defineOperation({
  summary: "The passages of one source",
  permission: "library.read",
  route: "GET /api/knowledge/:collection/passages",
  input: collectionInput.extend({ source: z.string().min(1), cursor: z.coerce.number().int().optional() }),
  answer: pageSchema(z.object({ id: z.int(), content: z.string(), page: z.int().nullable() })),
  handle: ({ collection, source, cursor }, { studio }) => studio.knowledge.passages(collection, source, cursor),
});

export const addPassage = defineOperation({
  summary: "Add a text",
  permission: "library.write",
  route: "POST /api/knowledge/:collection/passages",
  status: 201,
  isSlow: true,
  input: collectionInput.extend({ content: z.string() }),
  answer: z.object({ notice: z.string().nullable() }),
  handle: async ({ collection, content }, { studio }) => ({
    notice: (await studio.knowledge.write({ collection, source: "Written by you", text: content })) ?? null,
  }),
});

export const changePassage = defineOperation({
  summary: "Change a passage's text. Null deletes the passage",
  permission: "library.write",
  input: collectionInput.extend({ id: z.int(), content: z.string().nullable(), edited: z.string().optional() }),
  handle: ({ collection, id, content, edited }, { studio }) =>
    studio.knowledge.changePassage(collection, id, content, edited),
});

export const queryCollection = defineOperation({
  summary: "The best passages for a text",
  permission: "library.read",
  route: "POST /api/knowledge/:collection/query",
  isSlow: true,
  input: collectionInput.extend({
    text: nonEmpty.max(2000).meta({ title: "Query" }),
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
  handle: (search, { studio, request }) => studio.knowledge.search(search, request().signal),
});
