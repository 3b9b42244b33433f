import { z } from "zod";
import { type Caller, requirePermission } from "@/lib/auth/caller";
import { importReportSchema } from "@/lib/protocol/import-report";
import { bodyChunks } from "../http/request";
import { defineOperation } from "../operation";
import { fileNameInput, noInput, nonEmpty, onePage } from "../shapes";

const MAX_DATABASE_BYTES = 2048 * 2 ** 20;

/** A database holds teams, galleries and sessions. */
function requireImportPermissions(caller: Caller): void {
  for (const permission of ["teams.write", "library.write", "sessions.write"] as const)
    requirePermission(caller, permission);
}

export const importDatabase = defineOperation({
  summary: "Import an AutoGen Studio database",
  permission: "teams.write",
  route: "POST /api/imports",
  upload: "file",
  input: fileNameInput,
  answer: importReportSchema,
  handle({ name }, { studio, caller, request }) {
    requireImportPermissions(caller);
    return studio.imports.uploadedDatabase(bodyChunks(request(), MAX_DATABASE_BYTES), name);
  },
});

export const listHomeDatabases = defineOperation({
  summary: "The paths of the databases in AutoGen Studio's own folder on the server",
  permission: "server-files.read",
  input: noInput,
  handle: async (_, { studio }) => onePage(await studio.imports.databasesAtHome()),
});

export const importHomeDatabase = defineOperation({
  summary: "Import one of the databases in AutoGen Studio's own folder",
  permission: "server-files.read",
  input: z.object({ path: nonEmpty }),
  handle({ path }, { studio, caller }) {
    requireImportPermissions(caller);
    return studio.imports.fromHome(path);
  },
});
