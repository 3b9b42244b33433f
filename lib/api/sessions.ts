import { z } from "zod";
import { titleSchema } from "@/lib/protocol/session-title";
import { pageOf, pageQuery } from "./request";
import { originSchema, sessionResource, sessionSchema } from "./resources";
import { defineRoute, type Route } from "./route";
import { idAnswer, pageSchema } from "./shapes";
import { downloadHeaders } from "./transfer";

const matchSchema = z.object({
  runId: z.string(),
  eventId: z.int(),
  snippet: z.object({ before: z.string(), match: z.string(), after: z.string() }),
});

const historySchema = z.object({
  runs: z.array(
    z.object({
      id: z.string(),
      createdAt: z.int(),
      teamRevision: z.int(),
      origin: originSchema.nullable(),
      isRetried: z.boolean(),
      isImported: z.boolean().optional(),
      events: z.array(z.object({ seq: z.int(), event: z.object({ type: z.string() }) })),
    }),
  ),
  replacements: z.array(z.object({ cause: z.enum(["reset", "upload"]), at: z.int() })),
});

export const sessionRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/sessions",
    name: "listSessions",
    summary: "The sessions, the last used first",
    query: pageQuery.extend({
      teamId: z.string().optional(),
      q: z.string().trim().optional().describe("Words in the title or the messages"),
    }),
    answer: pageSchema(sessionSchema.extend({ match: matchSchema.nullish() })),
    isServed: true,
    async handle({ studio: { sessions, search }, query: { teamId, q: query, ...paging } }) {
      const page = pageOf(paging);
      const { items, next } = await (query ? search.sessions({ query, teamId, page }) : sessions.list(page, teamId));
      return { items: items.map(sessionResource), next };
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/sessions",
    name: "createSession",
    summary: "Start a conversation with a team",
    body: z.object({ teamId: z.string(), title: titleSchema.optional() }),
    answer: sessionSchema,
    status: 201,
    isServed: true,
    handle: async ({ studio, body }) => sessionResource(await studio.sessions.create(body.teamId, body.title)),
  }),
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id",
    name: "getSession",
    summary: "A session",
    answer: sessionSchema,
    isServed: true,
    handle: async ({ studio, params }) => sessionResource(await studio.sessions.get(params.id)),
  }),
  defineRoute({
    method: "PATCH",
    path: "/api/sessions/:id",
    name: "renameSession",
    summary: "Rename a session",
    body: z.object({ title: titleSchema }),
    answer: sessionSchema,
    isServed: true,
    handle: async ({ studio, params, body }) => sessionResource(await studio.sessions.rename(params.id, body.title)),
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/sessions/:id",
    name: "deleteSession",
    summary: "Delete a session with its runs and files",
    answer: idAnswer,
    isServed: true,
    async handle({ studio, params }) {
      await studio.sessions.delete(params.id);
      return params;
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id/history",
    name: "getSessionHistory",
    summary: "Every stored event of a session, oldest first. Times are in milliseconds",
    answer: historySchema,
    isServed: true,
    handle: ({ studio, params }) => studio.sessions.history(params.id),
  }),
  defineRoute({
    method: "GET",
    path: "/api/sessions/:id/export",
    name: "exportSession",
    summary: "The conversation as a file",
    query: z.object({ format: z.enum(["markdown", "json"]).default("json") }),
    sends: ["application/json", "text/markdown"],
    isServed: true,
    async handle({ studio, params, query }) {
      const { name, mediaType, text } = await studio.sessions.export(params.id, query.format);
      return new Response(text, { headers: downloadHeaders(name, mediaType) });
    },
  }),
];
