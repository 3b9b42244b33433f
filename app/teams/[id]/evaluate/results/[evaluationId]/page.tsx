import { ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { Result } from "@/components/evals/results/result";
import { EmptyState } from "@/components/ui/empty-state";
import { find } from "../../../../../load";

interface Props {
  params: Promise<{ id: string; evaluationId: string }>;
}

export default async function ResultPage({ params }: Props): Promise<ReactNode> {
  const { id, evaluationId } = await params;
  const evaluation = await find("getEvaluation", { id: evaluationId });
  if (evaluation?.teamId === id) return <Result key={evaluationId} initial={evaluation} />;
  return (
    <EmptyState
      icon={<ListChecks />}
      title="This result was not found"
      text="It may have been deleted. Choose another, or run a test set."
    />
  );
}
