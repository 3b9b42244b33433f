import { z } from "zod";
import { titleSchema } from "@/lib/protocol/session-title";
import { downloadHeaders } from "../http/files";
import { download, sharedBody } from "../http/shared-body";
import { defineOperation } from "../operation";
import { inputsSchema, originSchema, replacementSchema, sessionResource, sessionSchema } from "../resources";
import { idAnswer, idInput, pageInput, pageOf, pageSchema } from "../shapes";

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
  replacements: z.array(replacementSchema),
  next: z.string().nullish().describe("With `limit`: the `cursor` of the events before these"),
});

const listedSchema = sessionSchema.extend({ match: matchSchema.nullish() });

export const listSessions = defineOperation({
  summary: "The sessions, the last used first",
  permission: "sessions.read",
  route: "GET /api/sessions",
  isServed: true,
  input: pageInput.extend({
    teamId: z.string().optional(),
    q: z.string().trim().optional().describe("Words in the title or the messages"),
  }),
  answer: pageSchema(listedSchema),
  async handle({ teamId, q: query, ...paging }, { studio: { sessions, search } }) {
    const page = pageOf(paging);
    const { items, next } = await (query ? search.sessions({ query, teamId, page }) : sessions.list(page, teamId));
    return { items: items.map<z.input<typeof listedSchema>>(sessionResource), next };
  },
});

export const createSession = defineOperation({
  summary: "Start a conversation with a team",
  permission: "sessions.write",
  route: "POST /api/sessions",
  status: 201,
  isServed: true,
  input: z.object({ teamId: z.string(), title: titleSchema.optional(), inputs: inputsSchema }),
  answer: sessionSchema,
  handle: async ({ teamId, title, inputs }, { studio }) =>
    sessionResource(await studio.sessions.create(teamId, title, inputs)),
});

export const getSession = defineOperation({
  summary: "A session",
  permission: "sessions.read",
  route: "GET /api/sessions/:id",
  isServed: true,
  input: idInput,
  answer: sessionSchema,
  handle: async ({ id }, { studio }) => sessionResource(await studio.sessions.get(id)),
});

export const renameSession = defineOperation({
  summary: "Rename a session",
  permission: "sessions.write",
  route: "PATCH /api/sessions/:id",
  isServed: true,
  input: idInput.extend({ title: titleSchema }),
  answer: sessionSchema,
  handle: async ({ id, title }, { studio }) => sessionResource(await studio.sessions.rename(id, title)),
});

export const deleteSession = defineOperation({
  summary: "Delete a session with its runs and files",
  permission: "sessions.write",
  route: "DELETE /api/sessions/:id",
  isServed: true,
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.sessions.delete(id);
    return { id };
  },
});

export const getSessionHistory = defineOperation({
  summary: "Every stored event of a session, oldest first. Times are in milliseconds",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/history",
  isServed: true,
  input: idInput.extend({
    limit: z.coerce.number<number>().int().min(1).max(10_000).optional().describe("Only the latest so many events"),
    cursor: pageInput.shape.cursor,
    files: z.enum(["data", "stored"]).optional().describe("`stored` gives a tool's file a place instead of its `data`"),
  }),
  answer: historySchema,
  handle({ id, limit, cursor, files }, { studio }) {
    const page = limit || cursor ? pageOf({ limit: limit ?? 1000, cursor }) : undefined;
    return studio.sessions.history(id, { page, omitsFileData: files === "stored" });
  },
});

export const exportSession = defineOperation({
  summary: "The conversation as a file",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/export",
  isServed: true,
  input: idInput.extend({ format: z.enum(["markdown", "json"]).default("json") }),
  sends: ["application/json", "text/markdown"],
  async handle({ id, format }, { studio }) {
    const { name, mediaType, pieces } = await studio.sessions.export(id, format);
    return download(await sharedBody(pieces), downloadHeaders(name, mediaType));
  },
});
