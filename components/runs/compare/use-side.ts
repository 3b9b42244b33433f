import { useEffect, useMemo, useState } from "react";
import { type StoreApi, useStore } from "zustand";
import type { RunStatus } from "@/lib/protocol/run-events";
import type { ComparedRun } from "../../api/answers";
import type { ConversationState } from "../../conversation/conversation-state";
import { followRun } from "../../conversation/follow-run";
import { statusOf } from "../../conversation/run-state";
import { createConversationStore } from "../../conversation/store";
import { hasWorkAfter } from "../fork/fork-point";
import { type Spend, spendOf } from "../timeline/spend";
import { isWork, timeAxisOf } from "../timeline/time-axis";
import { traceOf } from "../timeline/trace";
import { useNow } from "../timeline/use-now";
import { usePrices } from "../timeline/use-prices";
import { type Entry, entriesOf } from "./entries";

/** One of the two runs, as it is now. */
export interface Side {
  letter: string;
  run: ComparedRun;
  /** A conversation of this run alone. */
  store: StoreApi<ConversationState>;
  status: RunStatus;
  isLive: boolean;
  /** It is a fork that ended without asking a model, a tool or a person anything. */
  ranNothing: boolean;
  entries: Entry[];
  spend: Spend;
  reused: Spend;
  workedMs: number;
}

export function useSide(run: ComparedRun, letter: string): Side {
  const [store] = useState(() => {
    const { session, team, ...view } = run;
    return createConversationStore({
      teamId: session.teamId,
      team,
      conversation: { session, runs: [view] },
      onSession() {},
    });
  });
  const events = useStore(store, ({ runs }) => runs[0]?.events) ?? run.events;
  const status = useStore(store, ({ runs }) => statusOf(runs)) ?? "queued";
  // A run that waits for a person may do so for days, and need not hold one of the browser's connections.
  const wantsStream = status === "queued" || status === "running";
  const isLive = wantsStream || status === "waiting";
  useEffect(() => (isLive ? followRun(store, run.id, wantsStream) : undefined), [store, run.id, isLive, wantsStream]);

  const { steps } = traceOf({ ...run, events }, usePrices());
  const now = useNow(steps.some((step) => step.end === undefined && isWork(step)));
  const entries = useMemo(() => entriesOf(events), [events]);
  const workedMs = useMemo(() => timeAxisOf(steps, now).workedMs, [steps, now]);
  const [spend, reused] = [spendOf(steps), spendOf(steps.filter(({ isReused }) => isReused))];
  const ranNothing = !isLive && run.origin?.kind === "fork" && !hasWorkAfter(events, run.origin.inheritedUntil);
  return { letter, run, store, status, isLive, ranNothing, entries, spend, reused, workedMs };
}
