import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { CutReason } from "@/lib/protocol/run-events";

const WORDS: Record<CutReason, string> = {
  length: "This reply was cut short at the model’s token limit. Raise its longest reply, or ask it to go on.",
  content_filter: "The provider’s content filter stopped this reply, so it is incomplete.",
};

export function CutNotice({ reason }: { reason: CutReason }): ReactNode {
  return (
    <p className="mt-1.5 flex gap-1.5 text-sm text-warning">
      <TriangleAlert className="mt-0.5" /> {WORDS[reason]}
    </p>
  );
}
