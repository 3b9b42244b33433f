// Connecting models.
import { z } from "zod";
import { connectionSchema } from "@/lib/config/connections/connection";
import { defineOperation } from "../operation";
import { idInput, nonEmpty } from "../shapes";

export const addModel = defineOperation({
  summary: "Keep a model in the Library",
  permission: "library.write",
  input: connectionSchema,
  handle: (connection, { studio }) => studio.library.connect(connection),
});

export const editModel = defineOperation({
  summary: "Change a Library model, in every team that links to it",
  permission: "library.write",
  input: idInput.extend({ name: nonEmpty.max(200), connection: connectionSchema, digest: z.string().optional() }),
  handle: ({ id, name, connection, digest }, { studio }) => studio.library.edit(id, name, connection, digest),
});

export const testModel = defineOperation({
  summary: "Ask a model for a reply and a tool call, and explain a failure",
  permission: "library.write",
  route: "POST /api/models/test",
  isSlow: true,
  input: connectionSchema,
  answer: z.object({
    status: z.enum(["ready", "no_tools", "failed"]),
    message: z.string(),
    code: z.string().optional(),
    correctedUrl: z.string().optional(),
    notices: z.array(z.string()),
  }),
  handle: async (connection, { studio, request }) =>
    studio.models.test(await studio.library.modelFor(connection), request().signal),
});

export const listServerModels = defineOperation({
  summary: "Ask a model server which models it has",
  permission: "library.write",
  route: "POST /api/models/list",
  isSlow: true,
  input: connectionSchema.omit({ model: true }),
  answer: z.object({ models: z.array(z.string()), correctedUrl: z.string().optional() }),
  handle: async (connection, { studio, request }) =>
    studio.models.offered(await studio.library.modelFor({ ...connection, model: "" }), request().signal),
});

export const getModelAbilities = defineOperation({
  summary: "Ask a model's server for its context window, and whether it sees images",
  permission: "library.write",
  route: "POST /api/models/abilities",
  isSlow: true,
  input: connectionSchema,
  answer: z.object({
    contextWindow: z.int().optional().describe("In tokens. From Ollama, the most that the model can be given"),
    seesImages: z.boolean().optional(),
    listedWindow: z.int().optional().describe("The window in AutoGen's table or the price list"),
  }),
  handle: async (connection, { studio, request }) =>
    studio.models.abilities(await studio.library.modelFor(connection), request().signal),
});
