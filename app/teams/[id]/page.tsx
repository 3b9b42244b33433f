import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Builder } from "@/components/builder/builder";
import { DamagedTeam, DeletedTeam } from "@/components/teams/unavailable-team";
import { find, load } from "../../load";

interface Props {
  params: Promise<{ id: string }>;
  /** `session` is the test chat's, so that it survives a reload. */
  searchParams: Promise<{ session?: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await find("getTeamSummary", await params))?.name };
}

export default async function TeamPage({ params, searchParams }: Props): Promise<ReactNode> {
  const { id } = await params;
  const { name, damaged, deletedAt } = (await find("getTeamSummary", { id })) ?? notFound();
  if (deletedAt) return <DeletedTeam id={id} name={name} />;
  if (damaged) return <DamagedTeam id={id} name={name} />;
  const team = await load("getTeam", { id });
  const session = await find("getSession", { id: String((await searchParams).session) });
  const conversation =
    session?.teamId === id
      ? { session, runs: (await load("getSessionHistory", { id: session.id, files: "stored" })).runs }
      : undefined;
  return <Builder key={`${team.id}:${team.revision}:${session?.updatedAt}`} team={team} conversation={conversation} />;
}
