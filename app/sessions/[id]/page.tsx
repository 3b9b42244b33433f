import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Playground } from "@/components/playground/playground";
import { studio } from "@/lib/studio/current";
import { loadConversation, PAGE_SIZE, shownCount, toTeamView } from "../../views";

interface Props {
  params: Promise<{ id: string }>;
  searchParams: Promise<{ shown?: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const session = await studio().sessions.find((await params).id);
  return { title: session?.title ?? session?.teamName };
}

export default async function SessionPage({ params, searchParams }: Props): Promise<ReactNode> {
  const { sessions, teams } = studio();
  const session = (await sessions.find((await params).id)) ?? notFound();
  const limit = shownCount((await searchParams).shown);
  const [team, conversation, list] = await Promise.all([
    teams.find(session.teamId),
    loadConversation(session),
    sessions.list({ limit }),
  ]);
  return (
    <Playground
      key={`${session.id}:${session.updatedAt}:${team?.revision}`}
      team={team && toTeamView(team)}
      conversation={conversation}
      sessions={list.items}
      moreHref={list.next ? `/sessions/${session.id}?shown=${limit + PAGE_SIZE}` : undefined}
    />
  );
}
