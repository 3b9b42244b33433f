// What a session's next run starts from: the team's state, and the files of its work folder.
import { z } from "zod";
import { baseName } from "@/lib/base/file-reference";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { defineRoute, type Route } from "./route";
import { fileResponse, readForm } from "./transfer";

const stateSchema = jsonObjectSchema.describe("In the shape of AutoGen's save_state");

export const sessionStateRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id/state",
    name: "getState",
    summary: "The team's state, as the last finished run left it",
    answer: stateSchema,
    isServed: true,
    handle: ({ studio, params }) => studio.sessions.state(params.id),
  }),
  defineRoute({
    method: "PUT",
    path: "/api/sessions/:id/state",
    name: "replaceState",
    summary: "Replace the state. One that does not fit is refused whole; during a run, the answer is 409",
    body: stateSchema,
    answer: stateSchema,
    isServed: true,
    handle: ({ studio, params, body }) => studio.sessions.replaceState(params.id, body),
  }),
  defineRoute({
    method: "POST",
    path: "/api/sessions/:id/reset",
    name: "resetState",
    summary: "Make the team forget the conversation",
    answer: stateSchema,
    isServed: true,
    handle: ({ studio, params }) => studio.sessions.reset(params.id),
  }),
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id/team-change",
    name: "getTeamChange",
    summary: "Whether the team was edited since the last run, and whom no saved state fits",
    answer: z.object({ isEdited: z.boolean(), afresh: z.array(z.string()) }),
    isServed: true,
    handle: ({ studio, params }) => studio.sessions.teamChange(params.id),
  }),
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id/files",
    name: "getSessionFile",
    summary: "A file of the work folder",
    query: z.object({ name: z.string().min(1).max(1000) }),
    sends: ["application/octet-stream"],
    isServed: true,
    handle: async ({ studio, params, query: { name } }) =>
      fileResponse(baseName(name), await studio.attachments.read(params.id, name)),
  }),
  defineRoute({
    method: "POST",
    path: "/api/sessions/:id/files",
    name: "addSessionFiles",
    summary: "Save files without starting a run. `text` tells of them, and suits the reply to a question",
    takesForm: true,
    answer: z.object({ files: z.array(z.object({ name: z.string(), size: z.int() })), text: z.string() }),
    status: 201,
    isServed: true,
    async handle({ studio, params, request }) {
      const { typed, files: sent } = await readForm(request);
      const { files, text } = await studio.attachments.attach(params.id, typed, sent);
      return { files, text };
    },
  }),
];
