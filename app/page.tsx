import type { ReactNode } from "react";
import { summariseTeam } from "@/components/teams/team-summary";
import { TeamsPage } from "@/components/teams/teams-page";
import { studio } from "@/lib/studio/current";
import { PAGE_SIZE, shownCount } from "./views";

export default async function Home({
  searchParams,
}: {
  searchParams: Promise<{ shown?: string }>;
}): Promise<ReactNode> {
  const limit = shownCount((await searchParams).shown);
  const { items, next } = await studio().teams.list({ limit });
  return <TeamsPage teams={items.map(summariseTeam)} moreHref={next ? `/?shown=${limit + PAGE_SIZE}` : undefined} />;
}
