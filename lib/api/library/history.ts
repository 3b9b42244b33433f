import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { componentSchema } from "@/lib/config/fields";
import type { Team } from "@/lib/studio/views";
import { pageOf, pageQuery } from "../request";
import { defineRoute } from "../route";
import { idAnswer, iso, pageSchema, timeSchema } from "../shapes";

const versionAnswer = z.object({ id: z.string(), revision: z.int(), component: componentSchema });

function toVersion({ id, revision, component }: Team): z.input<typeof versionAnswer> {
  return { id, revision, component };
}

function revisionIn(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new TeamwrightError("bad_request", `“${text}” is not a version; give a revision from the list of versions.`);
}

export const historyRoutes = [
  defineRoute({
    method: "GET",
    path: "/api/teams/:id/versions",
    name: "listVersions",
    summary: "A team's versions, newest first",
    query: pageQuery,
    answer: pageSchema(z.object({ revision: z.int(), origin: z.string(), savedAt: timeSchema, runCount: z.int() })),
    async handle({ studio, params, query }) {
      const { items, next } = await studio.teams.versions(params.id, pageOf(query));
      return { items: items.map((item) => ({ ...item, savedAt: iso(item.savedAt) })), next };
    },
  }),
  defineRoute({
    method: "GET",
    path: "/api/teams/:id/versions/:revision",
    name: "getVersion",
    summary: "A team as it was at one revision",
    answer: versionAnswer,
    handle: async ({ studio, params }) =>
      toVersion(await studio.teams.atRevision(params.id, revisionIn(params.revision))),
  }),
  defineRoute({
    method: "POST",
    path: "/api/teams/:id/versions/:revision/restore",
    name: "restoreVersion",
    summary: "Save an earlier version as the newest",
    answer: versionAnswer,
    handle: async ({ studio, params }) =>
      toVersion(await studio.teams.restoreVersion(params.id, revisionIn(params.revision))),
  }),
  defineRoute({
    method: "POST",
    path: "/api/teams/:id/restore",
    name: "restoreTeam",
    summary: "Bring a deleted team back",
    answer: idAnswer,
    async handle({ studio, params: { id } }) {
      await studio.teams.restore(id);
      return { id };
    },
  }),
];
