import { ListX } from "lucide-react";
import type { ReactNode } from "react";
import { SetPage } from "@/components/evals/sets/set-page";
import { EmptyState } from "@/components/ui/empty-state";
import { find } from "../../../../../load";

interface Props {
  params: Promise<{ id: string; setId: string }>;
  searchParams: Promise<{ case?: string }>;
}

export default async function TestSetPage({ params, searchParams }: Props): Promise<ReactNode> {
  const { id, setId } = await params;
  const set = await find("getTestSet", { id: setId });
  if (set?.teamId !== id)
    return (
      <EmptyState
        icon={<ListX />}
        title="This test set is gone"
        text="It may have been deleted. Choose another from the list."
      />
    );
  return <SetPage key={set.id} set={set} caseId={(await searchParams).case} />;
}
