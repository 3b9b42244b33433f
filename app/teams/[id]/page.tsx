import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Builder } from "@/components/builder/builder";
import { DamagedTeam, DeletedTeam } from "@/components/teams/unavailable-team";
import { studio } from "@/lib/studio/current";
import { loadConversation, toTeamView } from "../../views";

interface Props {
  params: Promise<{ id: string }>;
  /** `session` is the test chat's, so that it survives a reload. */
  searchParams: Promise<{ session?: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await studio().teams.findStored((await params).id))?.name };
}

export default async function TeamPage({ params, searchParams }: Props): Promise<ReactNode> {
  const { id } = await params;
  const team = await studio().teams.find(id);
  if (!team) {
    const { name, deletedAt } = (await studio().teams.findStored(id)) ?? notFound();
    return deletedAt ? <DeletedTeam id={id} name={name} /> : <DamagedTeam id={id} name={name} />;
  }
  const session = await studio().sessions.find(String((await searchParams).session));
  const conversation = session?.teamId === team.id ? await loadConversation(session) : undefined;
  return (
    <Builder
      key={`${team.id}:${team.revision}:${session?.updatedAt}`}
      team={toTeamView(team)}
      conversation={conversation}
    />
  );
}
