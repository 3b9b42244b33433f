import { ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState } from "@/components/ui/empty-state";

export default function EvaluatePage(): ReactNode {
  return (
    <EmptyState
      icon={<ListChecks />}
      title="No test sets yet"
      text="A test set holds tasks, and what the team should do with each."
    />
  );
}
