import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CompareSetup } from "@/components/runs/compare/compare-setup";
import { Comparison } from "@/components/runs/compare/comparison";
import { load } from "../load";

export const metadata: Metadata = { title: "Compare" };

interface Props {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export default async function ComparePage({ searchParams }: Props): Promise<ReactNode> {
  const { a, b } = await searchParams;
  const ids = [a, b].flatMap((id) => (id ? String(id) : []));
  const found = (await Promise.all(ids.map((id) => load("getComparedRun", { id })))).filter((run) => run !== null);
  const [first, second] = found;
  if (first && second) return <Comparison key={`${first.id}:${second.id}`} first={first} second={second} />;
  return (
    <CompareSetup
      key={first?.id}
      run={first}
      isRunMissing={found.length < ids.length}
      candidates={(await load("listRunsToCompare", { id: first?.id })).items}
    />
  );
}
