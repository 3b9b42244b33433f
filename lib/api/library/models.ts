import { z } from "zod";
import { connectionSchema } from "@/lib/config/connections/connection";
import { defineRoute } from "../route";

export const modelRoutes = [
  defineRoute({
    method: "POST",
    path: "/api/models/test",
    name: "testModel",
    summary: "Ask a model for a reply and a tool call, and explain a failure",
    body: connectionSchema,
    answer: z.object({
      status: z.enum(["ready", "no_tools", "failed"]),
      message: z.string(),
      code: z.string().optional(),
      correctedUrl: z.string().optional(),
      notices: z.array(z.string()),
    }),
    handle: async ({ studio, body, request }) =>
      studio.models.test(await studio.library.modelFor(body), request.signal),
  }),
  defineRoute({
    method: "POST",
    path: "/api/models/list",
    name: "listServerModels",
    summary: "Ask a model server which models it has",
    body: connectionSchema.omit({ model: true }),
    answer: z.object({ models: z.array(z.string()), correctedUrl: z.string().optional() }),
    handle: async ({ studio, body, request }) =>
      studio.models.offered(await studio.library.modelFor({ ...body, model: "" }), request.signal),
  }),
  defineRoute({
    method: "POST",
    path: "/api/models/abilities",
    name: "getModelAbilities",
    summary: "Ask a model's server for its context window, and whether it sees images",
    body: connectionSchema,
    answer: z.object({
      contextWindow: z.int().optional().describe("In tokens. From Ollama, the most that the model can be given"),
      seesImages: z.boolean().optional(),
      listedWindow: z.int().optional().describe("The window in AutoGen's table or the price list"),
    }),
    handle: async ({ studio, body, request }) =>
      studio.models.abilities(await studio.library.modelFor(body), request.signal),
  }),
];
