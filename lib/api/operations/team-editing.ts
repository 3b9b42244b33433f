// What the builder does to a team.
import { randomUUID } from "node:crypto";
import { z } from "zod";
import { requirePermission } from "@/lib/auth/caller";
import { connectionSchema } from "@/lib/config/connections/connection";
import { componentSchema } from "@/lib/config/fields";
import { grantForEdit } from "@/lib/studio/teams/team-consent";
import { defineOperation } from "../operation";
import { allowSchema, teamResource, teamSummary } from "../resources";
import { idInput } from "../shapes";

export const createTeamFromTemplate = defineOperation({
  summary: "Make a team from a template, with the model last used",
  permission: "teams.write",
  input: z.object({
    templateId: z.string(),
    keepsScript: z.boolean().default(false).describe("Keeps the template's scripted model"),
  }),
  handle: async ({ templateId, keepsScript }, { studio }) =>
    teamSummary(await studio.teams.createFromTemplate(templateId, { keepsScript })),
});

export const duplicateTeam = defineOperation({
  summary: "Copy a team, with what it is allowed and its test sets",
  permission: "teams.write",
  input: idInput,
  async handle({ id }, { studio }) {
    const copy = await studio.teams.duplicate(id);
    await studio.testSets.copyAll(id, copy.id);
    return teamSummary(copy);
  },
});

export const saveTeamEdit = defineOperation({
  summary: "Save the document as it is, and allow nothing new. Without a revision it overwrites",
  permission: "teams.write",
  input: idInput.extend({
    component: componentSchema,
    revision: z.int().optional(),
    editor: z
      .string()
      .max(64)
      .default(() => randomUUID())
      .describe("Edits in a row with the same editor may be kept as one version"),
  }),
  async handle({ id, component, revision, editor }, { studio, caller }) {
    const origin = revision === undefined ? "replaced" : "edited";
    const change = { component, revision, editor: `${caller.id} ${editor}`, grant: grantForEdit(caller) };
    return teamResource(await studio.teams.save(id, { ...change, origin }));
  },
});

export const restoreVersionOverEdit = defineOperation({
  summary: "Keep the builder's unsaved document as a version, and save an earlier version as the newest",
  permission: "teams.write",
  input: idInput.extend({ revision: z.int(), unsaved: componentSchema }),
  handle: async ({ id, revision, unsaved }, { studio, caller }) =>
    teamResource(await studio.teams.restoreVersion(id, revision, grantForEdit(caller), unsaved)),
});

export const connectModel = defineOperation({
  summary: "Keep a model in the Library, and give it to the team",
  permission: "teams.write",
  input: idInput.extend({ connection: connectionSchema }),
  async handle({ id, connection }, { studio, caller }) {
    requirePermission(caller, "library.write");
    requirePermission(caller, "consent.give");
    return teamResource(await studio.teams.connectModel(id, connection));
  },
});

export const allowTeam = defineOperation({
  summary: "Consent to what a review has listed",
  permission: "consent.give",
  input: idInput.extend({ allow: allowSchema.unwrap() }),
  handle: ({ id, allow }, { studio }) => studio.teams.allow(id, allow),
});
