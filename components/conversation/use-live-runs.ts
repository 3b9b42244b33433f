import { useEffect, useSyncExternalStore } from "react";
import { type StoreApi, useStore } from "zustand";
import { sameJson } from "@/lib/base/json";
import type { Session } from "../api/answers";
import { call } from "../api/call";
import type { ConversationState } from "./conversation-state";
import { followRun } from "./follow-run";
import { activeRun, type LiveRun, pendingOf, speakersOf, withRuns } from "./run-state";

const LOOK_EVERY_MS = 2000;

/** Finds the runs that another tab or a program has started. */
async function lookForRuns(store: StoreApi<ConversationState>, sessionId: string): Promise<void> {
  const { value } = await call("listRuns", { id: sessionId, limit: 50 });
  const { session, runs, recognize } = store.getState();
  if (!value || session?.id !== sessionId) return;
  const takenBack = new Set(value.items.flatMap(({ id, startedAt, endedAt }) => (endedAt && !startedAt ? id : [])));
  const isStale = (run: LiveRun): boolean => takenBack.has(run.id) && !run.isCancelled && !run.events.length;
  const all = withRuns(runs, value.items.toReversed());
  const next = all.some(isStale) ? all.map((run) => (isStale(run) ? { ...run, isCancelled: true } : run)) : all;
  if (next === runs) return;
  store.setState({ runs: next });
  for (const { id } of all.filter((run) => !runs.includes(run))) await recognize(id);
}

/** A reset or an upload changes the session's time, as a run does. */
async function lookForReplacements(store: StoreApi<ConversationState>, { id, updatedAt }: Session): Promise<void> {
  if (store.getState().replacementsAsOf === updatedAt) return;
  const { value } = await call("getReplacements", { id });
  const { session, replacements } = store.getState();
  if (!value || session?.id !== id) return;
  const isNewer = value.replacements.length > replacements.length;
  store.setState({ replacements: isNewer ? value.replacements : replacements, replacementsAsOf: updatedAt });
}

/** The draft stays, and so does an open fork dialog with its text. */
const DELETED: Partial<ConversationState> = {
  wasDeleted: true,
  session: undefined,
  runs: [],
  replacements: [],
  isLoading: false,
  isDisconnected: false,
  refusal: undefined,
  selected: undefined,
};

/** Takes over what has changed elsewhere, and notices when the studio is down. */
export async function refresh(store: StoreApi<ConversationState>): Promise<void> {
  const id = store.getState().session?.id;
  if (!id) return;
  const { value, error } = await call("getSession", { id });
  const { session, refusal, isLoading, load } = store.getState();
  if (!session || session.id !== id) return;
  if (error?.code === "not_found") return store.setState(DELETED);
  const fresh = value ?? session;
  store.setState({
    session: sameJson(fresh, session) ? session : fresh,
    isDisconnected: error?.code === "unavailable",
    refusal: value && refusal?.code === "unavailable" ? undefined : refusal,
  });
  if (!value) return;
  await (isLoading ? load() : Promise.all([lookForRuns(store, id), lookForReplacements(store, value)]));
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
