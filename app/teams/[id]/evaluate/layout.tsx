import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { EvaluateFrame } from "@/components/evals/frame";
import { DamagedTeam, DeletedTeam } from "@/components/teams/unavailable-team";
import { find, load } from "../../../load";

interface Props {
  params: Promise<{ id: string }>;
  children: ReactNode;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const team = await find("getTeamSummary", { id: (await params).id });
  return { title: team && `Evaluate ${team.name}` };
}

export default async function EvaluateLayout({ params, children }: Props): Promise<ReactNode> {
  const { id } = await params;
  const { name, damaged, deletedAt } = (await find("getTeamSummary", { id })) ?? notFound();
  if (deletedAt) return <DeletedTeam id={id} name={name} />;
  if (damaged) return <DamagedTeam id={id} name={name} />;
  return <EvaluateFrame team={await load("getTeam", { id })}>{children}</EvaluateFrame>;
}
