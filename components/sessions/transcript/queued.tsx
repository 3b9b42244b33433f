"use client";

import { type ReactNode, useEffect, useState } from "react";
import { useOperation } from "../../api/queries";
import { AttachedNames } from "../../conversation/attached-names";
import { useLacksWorker } from "../../conversation/no-worker-notice";
import { messageIn } from "../../conversation/queued-message";
import { activeRun, type LiveRun } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { Button } from "../../ui/button";
import { Speaker } from "./speaker";

/** Every run is queued for a moment, which is not worth telling. */
const OVERDUE_MS = 1500;

/** A message whose run has not begun. */
export function Queued({ run }: { run: LiveRun }): ReactNode {
  const cancel = useConversation((state) => state.cancel);
  const isBehind = useConversation((state) => activeRun(state.runs)?.id !== run.id);
  const awaited = useLacksWorker() ? "a worker starts" : "a worker is free to run it";
  const [isOverdue, setIsOverdue] = useState(false);
  useEffect(() => {
    if (isBehind) return;
    const timer = setTimeout(() => setIsOverdue(true), OVERDUE_MS);
    return () => clearTimeout(timer);
  }, [isBehind]);
  const isWaiting = isBehind || isOverdue;
  const { data } = useOperation("getRunTask", isWaiting && !run.origin ? { id: run.id } : undefined);
  if (!isWaiting && run.queuedText === undefined) return null;
  const { typed, files } = messageIn(data?.task ?? run.queuedText ?? null);
  const standIn = run.origin || data?.task === null ? "The team goes on from where it was." : undefined;
  return (
    <Speaker name="user">
      <p dir="auto" className="whitespace-pre-wrap text-lg text-muted wrap-anywhere empty:hidden">
        {standIn ?? typed}
      </p>
      <AttachedNames files={files} />
      {isWaiting && (
        <p className="flex flex-wrap items-center gap-2 text-muted text-sm">
          {isBehind ? "Queued until the run above ends." : `Queued until ${awaited}.`}{" "}
          <Button onClick={() => cancel(run)}>Take it back</Button>
        </p>
      )}
    </Speaker>
  );
}
