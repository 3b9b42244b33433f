import { z } from "zod";
import { importReportSchema } from "@/lib/config/import-report";
import { bodyChunks } from "./request";
import { defineRoute, type Route } from "./route";

const MAX_DATABASE_BYTES = 2048 * 2 ** 20;

export const fileQuery = z.object({ name: z.string().max(300).default("The file") });

export const importRoutes: Route[] = [
  defineRoute({
    method: "POST",
    path: "/api/imports",
    name: "importDatabase",
    summary: "Import an AutoGen Studio database of up to 2 GB",
    query: fileQuery,
    takesFile: true,
    answer: importReportSchema,
    handle: ({ studio, request, query }) =>
      studio.imports.uploadedDatabase(bodyChunks(request, MAX_DATABASE_BYTES), query.name),
  }),
];
