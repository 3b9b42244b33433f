import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { SessionView } from "@/components/sessions/session-view";
import { find, load } from "../../load";

interface Props {
  params: Promise<{ id: string }>;
  searchParams: Promise<{ at?: string | string[] }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const session = await find("getSession", await params);
  return { title: session?.title ?? session?.teamName };
}

export default async function SessionPage({ params, searchParams }: Props): Promise<ReactNode> {
  const session = (await find("getSession", await params)) ?? notFound();
  const { id, damaged, deletedAt } = await load("getTeamSummary", { id: session.teamId });
  const team = damaged || deletedAt ? undefined : await find("getTeam", { id });
  const { at } = await searchParams;
  return <SessionView key={session.id} teamId={id} team={team} session={session} at={at?.toString()} />;
}
