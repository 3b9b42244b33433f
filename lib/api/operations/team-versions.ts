import { z } from "zod";
import { componentSchema } from "@/lib/config/fields";
import { grantForEdit } from "@/lib/studio/teams/team-consent";
import type { Team } from "@/lib/studio/views";
import { defineOperation } from "../operation";
import { teamResource, teamSchema } from "../resources";
import { idInput, iso, pageInput, pageOf, pageSchema, timeSchema } from "../shapes";

const versionSchema = z.object({ id: z.string(), revision: z.int(), component: componentSchema });

const NOT_A_VERSION = "is not a version; give a revision from the list of versions";
const versionInput = idInput.extend({ revision: z.coerce.number<number>(NOT_A_VERSION).int(NOT_A_VERSION) });

function toVersion({ id, revision, component }: Team): Pick<Team, "id" | "revision" | "component"> {
  return { id, revision, component };
}

export const listVersions = defineOperation({
  summary: "A team's versions, newest first",
  permission: "teams.read",
  route: "GET /api/teams/:id/versions",
  input: pageInput.extend(idInput.shape),
  answer: pageSchema(z.object({ revision: z.int(), origin: z.string(), savedAt: timeSchema, runCount: z.int() })),
  async handle({ id, ...paging }, { studio }) {
    const { items, next } = await studio.teams.versions(id, pageOf(paging));
    return { items: items.map((item) => ({ ...item, savedAt: iso(item.savedAt) })), next };
  },
});

export const getVersion = defineOperation({
  summary: "A team as it was at one revision",
  permission: "teams.read",
  route: "GET /api/teams/:id/versions/:revision",
  input: versionInput,
  answer: versionSchema,
  handle: async ({ id, revision }, { studio }) => toVersion(await studio.teams.atRevision(id, revision)),
});

export const restoreVersion = defineOperation({
  summary: "Save an earlier version as the newest",
  permission: "teams.write",
  route: "POST /api/teams/:id/versions/:revision/restore",
  input: versionInput,
  answer: teamSchema,
  handle: async ({ id, revision }, { studio, caller }) =>
    teamResource(await studio.teams.restoreVersion(id, revision, grantForEdit(caller))),
});
