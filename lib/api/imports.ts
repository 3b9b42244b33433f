import { importReportSchema } from "@/lib/protocol/import-report";
import { bodyChunks } from "./request";
import { defineRoute, type Route } from "./route";
import { fileNameQuery } from "./shapes";

const MAX_DATABASE_BYTES = 2048 * 2 ** 20;

export const importRoutes: Route[] = [
  defineRoute({
    method: "POST",
    path: "/api/imports",
    name: "importDatabase",
    summary: "Import an AutoGen Studio database of up to 2 GB",
    query: fileNameQuery,
    takesFile: true,
    answer: importReportSchema,
    handle: ({ studio, request, query }) =>
      studio.imports.uploadedDatabase(bodyChunks(request, MAX_DATABASE_BYTES), query.name),
  }),
];
