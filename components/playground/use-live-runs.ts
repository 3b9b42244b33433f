import { useEffect, useSyncExternalStore } from "react";
import { type StoreApi, useStore } from "zustand";
import type { Delivery } from "@/lib/studio/views";
import { activeRun, type LiveRun, withDeliveries } from "./run-state";
import type { ConversationState } from "./store";

const RENDER_EVERY_MS = 25;
const RECONNECT_MS = 1000;

function follow(store: StoreApi<ConversationState>, runId: string): () => void {
  let source: EventSource;
  let received: Delivery[] = [];
  let renderTimer: ReturnType<typeof setTimeout> | undefined;
  let reconnectTimer: ReturnType<typeof setTimeout> | undefined;

  const update = (change: (run: LiveRun) => LiveRun): void =>
    store.setState(({ runs }) => ({ runs: runs.map((run) => (run.id === runId ? change(run) : run)) }));

  function render(): void {
    clearTimeout(renderTimer);
    renderTimer = undefined;
    const batch = received;
    received = [];
    update((run) => withDeliveries(run, batch));
  }

  function connect(): void {
    const after =
      store
        .getState()
        .runs.find(({ id }) => id === runId)
        ?.events.at(-1)?.seq ?? 0;
    source = new EventSource(`/api/runs/${runId}/events?after=${after}`);
    source.onopen = () => {
      // The server starts with the whole of each reply that is being written.
      update((run) => ({ ...run, unfinished: [] }));
      store.setState({ isDisconnected: false });
    };
    source.onmessage = ({ data, lastEventId }) => {
      const event: Delivery["event"] = JSON.parse(data);
      received.push({ event, seq: event.type === "ModelClientStreamingChunkEvent" ? undefined : Number(lastEventId) });
      renderTimer ??= setTimeout(render, RENDER_EVERY_MS);
      if (event.type === "RunFinished") source.close();
    };
    // A browser gives up after an error status, which a proxy sends while the studio restarts, so we reconnect ourselves.
    source.onerror = () => {
      source.close();
      render();
      store.setState({ isDisconnected: true });
      reconnectTimer = setTimeout(connect, RECONNECT_MS);
    };
  }

  connect();
  return () => {
    source.close();
    clearTimeout(renderTimer);
    clearTimeout(reconnectTimer);
    store.setState({ isDisconnected: false });
  };
}

function onVisibilityChange(notify: () => void): () => void {
  document.addEventListener("visibilitychange", notify);
  return () => document.removeEventListener("visibilitychange", notify);
}

/** Feeds the store with the events of the run under way. A hidden tab lets go, since a browser allows six connections. */
export function useLiveRuns(store: StoreApi<ConversationState>): void {
  const runId = useStore(store, (state) => activeRun(state.runs)?.id);
  const isVisible = useSyncExternalStore(
    onVisibilityChange,
    () => !document.hidden,
    () => true,
  );
  useEffect(() => (runId && isVisible ? follow(store, runId) : undefined), [store, runId, isVisible]);
}
