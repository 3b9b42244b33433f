import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { preload } from "react-dom";
import { SessionView } from "@/components/sessions/session-view";
import { studio } from "@/lib/studio/current";
import { toTeamView } from "../../views";

interface Props {
  params: Promise<{ id: string }>;
  searchParams: Promise<{ at?: string | string[] }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const session = await studio().sessions.find((await params).id);
  return { title: session?.title ?? session?.teamName };
}

export default async function SessionPage({ params, searchParams }: Props): Promise<ReactNode> {
  const { sessions, teams } = studio();
  const session = (await sessions.find((await params).id)) ?? notFound();
  const team = await teams.find(session.teamId);
  const { at } = await searchParams;
  // The history travels while the scripts load.
  if (session.status) preload(`/api/sessions/${session.id}/history`, { as: "fetch", crossOrigin: "anonymous" });
  return <SessionView key={session.id} team={team && toTeamView(team)} session={session} at={at?.toString()} />;
}
