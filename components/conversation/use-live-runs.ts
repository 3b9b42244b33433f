import { useEffect, useSyncExternalStore } from "react";
import { type StoreApi, useStore } from "zustand";
import { sameJson } from "@/lib/base/json";
import { call } from "../api/call";
import { followRun } from "./follow-run";
import { activeRun, pendingOf, speakersOf, withRuns } from "./run-state";
import type { ConversationState } from "./store";

const LOOK_EVERY_MS = 2000;

/** Finds the runs that another tab or a program has started. */
async function lookForRuns(store: StoreApi<ConversationState>, sessionId: string): Promise<void> {
  const { value } = await call("listRuns", { id: sessionId, limit: 50 });
  const { session, runs } = store.getState();
  if (!value || session?.id !== sessionId) return;
  const next = withRuns(runs, value.items.toReversed());
  if (next !== runs) store.setState({ runs: next });
}

/** Takes over what has changed elsewhere, and notices when the studio is down. */
export async function refresh(store: StoreApi<ConversationState>): Promise<void> {
  const id = store.getState().session?.id;
  if (!id) return;
  const { value, error } = await call("getSession", { id });
  const { session, refusal, isLoading, load } = store.getState();
  if (!session || session.id !== id) return;
  const fresh = value ?? session;
  store.setState({
    session: sameJson(fresh, session) ? session : fresh,
    isDisconnected: error?.code === "unavailable",
    refusal: value && refusal?.code === "unavailable" ? undefined : refusal,
  });
  if (value) await (isLoading ? load() : lookForRuns(store, session.id));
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

  useEffect(() => void store.getState().load(), [store]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a run that starts or ends changes the session at once
  useEffect(() => {
    if (!sessionId || !isVisible) return;
    const check = (): void => void refresh(store);
    const timer = setInterval(check, LOOK_EVERY_MS);
    check();
    return () => clearInterval(timer);
  }, [store, sessionId, isVisible, runId]);
}
