import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import { importComponent } from "@/lib/config/io/import";
import type { Team } from "@/lib/studio/views";
import { pageOf, pageQuery } from "./request";
import { teamSummary, teamSummarySchema } from "./resources";
import { defineRoute, type Route } from "./route";
import { idAnswer, pageSchema, trustSchema } from "./shapes";

const teamSchema = teamSummarySchema.extend({ component: jsonObjectSchema });
const newTeamSchema = z.object({
  component: jsonObjectSchema.describe("An AutoGen team or agent"),
  trust: trustSchema,
});

const teamResource = (team: Team): z.input<typeof teamSchema> => ({ ...teamSummary(team), component: team.component });

export const teamRoutes: Route[] = [
  defineRoute({
    method: "GET",
    path: "/api/teams",
    name: "listTeams",
    summary: "The teams, the last edited first",
    query: pageQuery.extend({
      q: z.string().optional().describe("Part of the name"),
      deleted: z.stringbool().optional(),
    }),
    answer: pageSchema(teamSummarySchema),
    isServed: true,
    async handle({ studio, query }) {
      const { items, next } = await studio.teams.listStored(pageOf(query), {
        isDeleted: query.deleted,
        search: query.q,
      });
      return { items: items.map(teamSummary), next };
    },
  }),
  defineRoute({
    method: "POST",
    path: "/api/teams",
    name: "createTeam",
    summary: "Add a team",
    body: newTeamSchema,
    answer: teamSummarySchema.extend({ notes: z.array(z.string()) }),
    status: 201,
    async handle({ studio, body }) {
      const { team, notes } = await studio.teams.import(body.component, body.trust ? "everything" : "endpoints");
      return { ...teamSummary(team), notes };
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/teams/:id",
    name: "getTeam",
    summary: "A team with its config",
    answer: teamSchema,
    isServed: true,
    handle: async ({ studio, params }) => teamResource(await studio.teams.get(params.id)),
  }),
  defineRoute({
    method: "PUT",
    path: "/api/teams/:id",
    name: "replaceTeam",
    summary: "Save a new version of a team",
    body: newTeamSchema.extend({
      revision: z.int().optional().describe("The one that was edited. A stale one gives 409"),
    }),
    answer: teamSchema,
    async handle({ studio, params, body: { component, trust, revision } }) {
      const change = { component: importComponent(component).component, revision };
      return teamResource(await studio.teams.save(params.id, { ...change, grant: trust ? "everything" : "endpoints" }));
    },
  }),
  defineRoute({
    method: "DELETE",
    path: "/api/teams/:id",
    name: "deleteTeam",
    summary: "Delete a team. Its sessions stay readable, and it can be restored",
    answer: idAnswer,
    async handle({ studio, params }) {
      await studio.teams.delete(params.id);
      return params;
    },
  }),
];
