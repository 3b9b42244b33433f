// What a session's next run starts from: the team's state, and the files of its work folder.

import { z } from "zod";
import { listReplacements } from "@/db/runs/snapshots";
import { baseName } from "@/lib/base/file-reference";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { fileResponse, requireFiles } from "../http/files";
import { defineOperation } from "../operation";
import { replacementSchema } from "../resources";
import { idInput } from "../shapes";

const stateSchema = jsonObjectSchema.describe("In the shape of AutoGen's save_state");

export const getState = defineOperation({
  summary: "The team's state, as the last finished run left it",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/state",
  isServed: true,
  input: idInput,
  answer: stateSchema,
  handle: ({ id }, { studio }) => studio.sessions.state(id),
});

export const replaceState = defineOperation({
  summary: "Replace the state. One that does not fit is refused whole; during a run, the answer is 409",
  permission: "sessions.write",
  route: "PUT /api/sessions/:id/state",
  bodyField: "state",
  // A state holds each picture once for every agent, and once more for the team.
  bodyLimit: "TEAMWRIGHT_MAX_STATE_MB",
  isSlow: true,
  isServed: true,
  input: idInput.extend({ state: stateSchema }),
  answer: stateSchema,
  handle: ({ id, state }, { studio }) => studio.sessions.replaceState(id, state),
});

export const resetState = defineOperation({
  summary: "Make the team forget the conversation",
  permission: "sessions.write",
  route: "POST /api/sessions/:id/reset",
  isSlow: true,
  isServed: true,
  input: idInput,
  answer: stateSchema,
  handle: ({ id }, { studio }) => studio.sessions.reset(id),
});

export const getReplacements = defineOperation({
  summary: "When the state was reset or uploaded, oldest first. Times are in milliseconds",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/replacements",
  isServed: true,
  input: idInput,
  answer: z.object({ replacements: z.array(replacementSchema) }),
  async handle({ id }, { studio }) {
    await studio.sessions.get(id);
    return { replacements: await listReplacements(studio.database, id) };
  },
});

export const getTeamChange = defineOperation({
  summary: "Whether the team was edited since the last run, and whom no saved state fits",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/team-change",
  isServed: true,
  input: idInput,
  answer: z.object({ isEdited: z.boolean(), afresh: z.array(z.string()) }),
  handle: ({ id }, { studio }) => studio.sessions.teamChange(id),
});

export const getSessionFile = defineOperation({
  summary: "A file of the work folder",
  permission: "sessions.read",
  route: "GET /api/sessions/:id/files",
  isServed: true,
  input: idInput.extend({ name: z.string().min(1).max(1000) }),
  sends: ["application/octet-stream"],
  handle: async ({ id, name }, { studio }) => fileResponse(baseName(name), await studio.attachments.read(id, name)),
});

export const addSessionFiles = defineOperation({
  summary: "Save files without starting a run. `text` tells of them, and suits the reply to a question",
  permission: "sessions.write",
  route: "POST /api/sessions/:id/files",
  status: 201,
  upload: "form",
  isServed: true,
  input: idInput.extend({ task: z.string().default("").describe("The words that go with the files") }),
  answer: z.object({ files: z.array(z.object({ name: z.string(), size: z.int() })), text: z.string() }),
  async handle({ id, task }, { studio, files: sent }) {
    const { files, text } = await studio.attachments.attach(id, task, requireFiles(sent));
    return { files, text };
  },
});
