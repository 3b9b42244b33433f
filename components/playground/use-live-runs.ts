import { useEffect, useSyncExternalStore } from "react";
import { type StoreApi, useStore } from "zustand";
import type { Page } from "@/lib/studio/views";
import { fetchOutcome } from "../ui/call-server";
import { followRun } from "./follow-run";
import { activeRun, pendingOf, speakersOf, withRuns } from "./run-state";
import type { ConversationState } from "./store";

const LOOK_EVERY_MS = 2000;

/** Finds the runs that another tab or a program has started, and notices when the studio is down. */
async function lookForRuns(store: StoreApi<ConversationState>, sessionId: string): Promise<void> {
  const { value, error } = await fetchOutcome<Page<{ id: string; createdAt: string }>>(
    `/api/sessions/${sessionId}/runs?limit=50`,
  );
  const { session, runs, refusal } = store.getState();
  if (session?.id !== sessionId) return;
  const found = value?.items.toReversed().map(({ id, createdAt }) => ({ id, createdAt: Date.parse(createdAt) })) ?? [];
  store.setState({
    runs: withRuns(runs, found),
    isDisconnected: error?.code === "unavailable",
    refusal: value && refusal?.code === "unavailable" ? undefined : refusal,
  });
}

function onVisibilityChange(notify: () => void): () => void {
  document.addEventListener("visibilitychange", notify);
  return () => document.removeEventListener("visibilitychange", notify);
}

/** Keeps the store in step with the server while the tab is in sight. */
export function useLiveRuns(store: StoreApi<ConversationState>): void {
  const isVisible = useSyncExternalStore(
    onVisibilityChange,
    () => !document.hidden,
    () => true,
  );
  const sessionId = useStore(store, (state) => state.session?.id);
  const runId = useStore(store, (state) => activeRun(state.runs)?.id);
  // A run that only waits for a person has nothing to stream, and may wait for days.
  const isIdle = useStore(store, ({ runs, isSending }) => {
    const run = activeRun(runs);
    return !isSending && pendingOf(run).length > 0 && !speakersOf(run).length;
  });

  useEffect(
    () => (runId && isVisible ? followRun(store, runId, !isIdle) : undefined),
    [store, runId, isVisible, isIdle],
  );

  useEffect(() => {
    if (!sessionId || !isVisible) return;
    const look = (): void => void lookForRuns(store, sessionId);
    const timer = setInterval(look, LOOK_EVERY_MS);
    look();
    return () => clearInterval(timer);
  }, [store, sessionId, isVisible]);
}
