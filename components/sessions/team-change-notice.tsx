"use client";

import { PencilLine } from "lucide-react";
import type { ReactNode } from "react";
import { useConversation } from "../conversation/store";
import { useSessionQuery } from "../conversation/use-session-query";

export function TeamChangeNotice(): ReactNode {
  const change = useSessionQuery("getTeamChange", (id) => ({ id })).data;
  const revision = useConversation((state) => state.session?.teamRevision);
  const lacksInput = useConversation((state) => state.refusal?.field !== undefined);
  if (!change?.isEdited || lacksInput) return null;
  const { afresh } = change;
  return (
    <p role="status" className="flex gap-2 px-1 text-muted text-sm">
      <PencilLine className="mt-0.5 text-accent-ink" />
      <span className="min-w-0 wrap-anywhere">
        <span className="font-medium text-ink">The team was edited since the last run.</span> Your next message goes to
        version {revision}, and the conversation carries over.
        {afresh.length > 0 && ` No saved state fits ${afresh.join(", ")}, who will hear the messages so far.`}
      </span>
    </p>
  );
}
