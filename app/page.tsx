import type { ReactNode } from "react";
import { FollowChanges } from "@/components/shell/follow-changes";
import type { TeamListing } from "@/components/teams/team-list";
import { summariseTeam, summariseTemplate } from "@/components/teams/team-summary";
import { TeamsPage } from "@/components/teams/teams-page";
import { templateGroups } from "@/lib/config/templates";
import { load } from "./load";
import { PAGE_SIZE, shownCount } from "./paging";

interface Query {
  shown?: string;
  search?: string;
  list?: string;
}

/** A row takes a millisecond to render, and this many fill two screens. */
const TEAMS_AT_FIRST = 24;

const groups = templateGroups.map(({ title, templates }) => ({ title, templates: templates.map(summariseTemplate) }));

async function listingFor(query: Query): Promise<TeamListing | undefined> {
  const [limit, search, showsDeleted] = [
    shownCount(query.shown, TEAMS_AT_FIRST),
    String(query.search ?? ""),
    query.list === "deleted",
  ];
  const { items, next } = await load("listTeamOutlines", { limit, q: search, deleted: showsDeleted });
  const hasDeleted = (await load("listTeams", { limit: 1, deleted: true })).items.length > 0;
  if (!items.length && !search && !showsDeleted && !hasDeleted) return undefined;
  const moreHref = next ? `/?${new URLSearchParams({ ...query, shown: String(limit + PAGE_SIZE) })}` : undefined;
  return { teams: items.map(summariseTeam), search, showsDeleted, hasDeleted, moreHref };
}

export default async function Home({ searchParams }: { searchParams: Promise<Query> }): Promise<ReactNode> {
  const listing = await listingFor(await searchParams);
  const databases = listing ? [] : (await load("listHomeDatabases", {})).items;
  return (
    <>
      <TeamsPage listing={listing} groups={groups} databases={databases} />
      <FollowChanges />
    </>
  );
}
