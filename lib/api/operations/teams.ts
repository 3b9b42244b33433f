import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { importComponent } from "@/lib/config/io/import";
import { grantFor } from "@/lib/studio/teams/team-consent";
import { defineOperation } from "../operation";
import { teamResource, teamSchema, teamSummary, teamSummarySchema } from "../resources";
import { idAnswer, idInput, pageInput, pageOf, pageSchema, trustSchema } from "../shapes";

const teamInput = z.object({ component: jsonObjectSchema.describe("An AutoGen team or agent"), trust: trustSchema });

const filterInput = z.object({
  q: z.string().optional().describe("Part of the name"),
  deleted: z.union([z.boolean(), z.stringbool()]).optional(),
});

export const listTeams = defineOperation({
  summary: "The teams, the last edited first",
  permission: "teams.read",
  route: "GET /api/teams",
  isServed: true,
  input: pageInput.extend(filterInput.shape),
  answer: pageSchema(teamSummarySchema),
  async handle({ q: search, deleted: isDeleted, ...paging }, { studio }) {
    const { items, next } = await studio.teams.listStored(pageOf(paging), { isDeleted, search });
    return { items: items.map(teamSummary), next };
  },
});

export const listTeamOutlines = defineOperation({
  summary: "The first teams of that list, each with its kind and members unless it is damaged",
  permission: "teams.read",
  input: filterInput.extend({ limit: z.int().min(1) }),
  async handle({ q: search, deleted: isDeleted, limit }, { studio }) {
    const { items, next } = await studio.teams.listStored({ limit }, { isDeleted, search });
    return { items: items.map((team) => ({ ...teamSummary(team), outline: team.outline?.component })), next };
  },
});

export const createTeam = defineOperation({
  summary: "Add a team",
  permission: "teams.write",
  route: "POST /api/teams",
  status: 201,
  input: teamInput,
  answer: teamSummarySchema.extend({ notes: z.array(z.string()) }),
  async handle({ component, trust }, { studio, caller }) {
    const { team, notes } = await studio.teams.import(component, grantFor(caller, trust));
    return { ...teamSummary(team), notes };
  },
});

export const getTeam = defineOperation({
  summary: "A team with its config",
  permission: "teams.read",
  route: "GET /api/teams/:id",
  isServed: true,
  input: idInput,
  answer: teamSchema,
  handle: async ({ id }, { studio }) => teamResource(await studio.teams.get(id)),
});

export const getTeamSummary = defineOperation({
  summary: "A team without its config, even if it is deleted or damaged",
  permission: "teams.read",
  input: idInput,
  handle: async ({ id }, { studio }) => teamSummary(await studio.teams.getStored(id)),
});

export const getTeamNames = defineOperation({
  summary: "What OpenAI's and MCP's clients call a team",
  permission: "teams.read",
  input: idInput,
  handle: ({ id }, { studio }) => studio.directory.lastingNames(id),
});

export const replaceTeam = defineOperation({
  summary: "Save a new version of a team",
  permission: "teams.write",
  route: "PUT /api/teams/:id",
  input: teamInput.extend({
    ...idInput.shape,
    revision: z.int().optional().describe("The one that was edited. A stale one gives 409"),
  }),
  answer: teamSchema,
  async handle({ id, component, trust, revision }, { studio, caller }) {
    const change = { component: importComponent(component).component, revision, grant: grantFor(caller, trust) };
    return teamResource(await studio.teams.save(id, change));
  },
});

export const deleteTeam = defineOperation({
  summary: "Delete a team. Its sessions stay readable, and it can be restored",
  permission: "teams.write",
  route: "DELETE /api/teams/:id",
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.teams.delete(id);
    return { id };
  },
});

export const restoreTeam = defineOperation({
  summary: "Bring a deleted team back",
  permission: "teams.write",
  route: "POST /api/teams/:id/restore",
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.teams.restore(id);
    return { id };
  },
});

export const eraseTeam = defineOperation({
  summary: "Remove a deleted team for good, with its sessions",
  permission: "teams.write",
  input: idInput,
  handle: ({ id }, { studio }) => studio.sessions.eraseWithTeam(id),
});
