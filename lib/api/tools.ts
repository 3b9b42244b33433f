// What tools and their results need beside a run.
import { z } from "zod";
import { readBytes } from "./request";
import { defineRoute, type Route } from "./route";
import { fileResponse } from "./transfer";

const texts = z.array(z.string());

export const toolRoutes: Route[] = [
  defineRoute({
    method: "POST",
    path: "/api/uploads",
    name: "uploadData",
    summary: "Store a CSV or SQLite file for a SQL tool",
    query: z.object({ name: z.string().max(300) }),
    takesFile: true,
    answer: z.object({ reference: z.string(), notes: texts }),
    status: 201,
    handle: async ({ studio, query, request }) => studio.uploads.store(query.name, await readBytes(request)),
  }),
  defineRoute({
    method: "GET",
    path: "/api/sandbox",
    name: "describeSandbox",
    summary: "Which sandbox runs code here, and what it does and does not stop",
    answer: z.object({
      kind: z.enum(["os", "pyodide"]),
      name: z.string(),
      reason: z.string().optional(),
      stops: texts,
      doesNotStop: texts,
      lacks: texts,
    }),
    handle: ({ studio }) => studio.describeSandbox(),
  }),
  // A POST, so that no link or image in a message can set it off.
  defineRoute({
    method: "POST",
    path: "/api/images",
    name: "fetchImage",
    summary: "A PNG, JPEG, GIF or WebP image, fetched through the outbound guard",
    body: z.object({ url: z.string().max(8000) }),
    sends: ["image/*"],
    handle: async ({ studio, body }) => fileResponse("image", await studio.fetchImage(body.url)),
  }),
];
