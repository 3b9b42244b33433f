import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { resultHref, testSetHref } from "@/components/evals/links";
import { NoSets } from "@/components/evals/sets/no-sets";
import { find } from "../../../load";

/** It leads to the latest result, or else to the first test set. */
export default async function EvaluatePage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  const [set] = (await find("listTestSets", { id }))?.items ?? [];
  if (!set) return <NoSets teamId={id} />;
  const [result] = (await find("listEvaluations", { id, limit: 1 }))?.items ?? [];
  redirect(result ? resultHref(id, result.id) : testSetHref(id, set.id));
}
