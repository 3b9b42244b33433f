"use client";

import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { activeRun, type LiveRun } from "../run-state";
import { useConversation } from "../store";
import { Speaker } from "../turn-view";

/** A message whose run has not begun. */
export function Queued({ run }: { run: LiveRun }): ReactNode {
  const cancel = useConversation((state) => state.cancel);
  const isBehind = useConversation((state) => activeRun(state.runs)?.id !== run.id);
  if (!isBehind && run.queuedText === undefined) return null;
  return (
    <Speaker name="user">
      <p className="whitespace-pre-wrap text-lg text-muted wrap-anywhere">
        {run.queuedText ?? "A message from elsewhere."}
      </p>
      {isBehind && (
        <p className="flex items-center gap-2 text-muted text-sm">
          Queued until the run above ends. <Button onClick={() => cancel(run)}>Take it back</Button>
        </p>
      )}
    </Speaker>
  );
}
