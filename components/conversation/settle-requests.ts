import type { StoreApi } from "zustand";
import type { ConversationState } from "./conversation-state";
import { activeRun, pendingOf } from "./run-state";

/** Longer than the gap between two hasty clicks, and shorter than reading the next request takes. */
const SETTLE_MS = 900;

/**
 * When a request has its answer, from this tab or another, its card goes and the next takes its place under the pointer.
 * `isSettling` is set for a moment then, so that a click that was meant for the one does not answer the other.
 */
export function settleRequests(store: StoreApi<ConversationState>): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  store.subscribe((next, previous) => {
    if (next.runs === previous.runs) return;
    const pending = new Set(pendingOf(activeRun(next.runs)));
    if (pendingOf(activeRun(previous.runs)).every((request) => pending.has(request))) return;
    clearTimeout(timer);
    timer = setTimeout(() => store.setState({ isSettling: false }), SETTLE_MS);
    store.setState({ isSettling: true });
  });
}
