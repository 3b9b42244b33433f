"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { operationQuery } from "../api/queries";
import { Callout } from "../ui/callout";
import { activeRun } from "./run-state";
import { useConversation } from "./store";

const POLL_MS = 2000;

/** It asks only while there is work to do. */
export function useHasNoWorker(isActive: boolean): boolean {
  const { data } = useQuery({
    ...operationQuery("countWorkers", isActive ? {} : undefined),
    refetchInterval: ({ state }) => state.data?.workers !== null && POLL_MS,
  });
  return isActive && data?.workers === 0;
}

/** Whether a run of this session cannot go on, because no worker is running. */
export function useLacksWorker(): boolean {
  return useHasNoWorker(useConversation((state) => activeRun(state.runs) !== undefined));
}

export function NoWorkerNotice(): ReactNode {
  if (!useLacksWorker()) return null;
  return (
    <Callout tone="warning">
      No worker is running, so this run waits. Start one with <code>teamwright worker</code> on the same database.
    </Callout>
  );
}
