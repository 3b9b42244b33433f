import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { SessionView } from "@/components/sessions/session-view";
import { find } from "../../load";

export const metadata: Metadata = { title: "New session" };

/** A chat that has no session yet, because its team's inputs are given with the first message. */
export default async function NewSessionPage({
  searchParams,
}: {
  searchParams: Promise<{ team?: string | string[] }>;
}): Promise<ReactNode> {
  const { team: id } = await searchParams;
  const team = (typeof id === "string" && (await find("getTeam", { id }))) || notFound();
  return <SessionView key={team.id} teamId={team.id} team={team} />;
}
