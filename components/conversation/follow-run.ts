import type { StoreApi } from "zustand";
import type { Delivery } from "@/lib/studio/views";
import { urlOf } from "../api/routes";
import type { ConversationState } from "./conversation-state";
import { type LiveRun, withDeliveries } from "./run-state";

const RENDER_EVERY_MS = 25;
const RECONNECT_MS = 1000;
/** A browser allows six connections to one host, across all its tabs. The rest are left for pages and actions. */
const STREAM_SLOTS = 3;

/** Takes a free slot, and returns the function that gives it back. Undefined if other tabs hold them all. */
async function takeSlot(): Promise<(() => void) | undefined> {
  if (!navigator.locks) return () => {}; // Plain HTTP on another host has no locks.
  for (let slot = 0; slot < STREAM_SLOTS; slot++) {
    const release = await new Promise<(() => void) | undefined>((settle) => {
      void navigator.locks.request(`teamwright-stream-${slot}`, { ifAvailable: true }, (lock) =>
        lock ? new Promise<void>((done) => settle(done)) : settle(undefined),
      );
    });
    if (release) return release;
  }
  return undefined;
}

/**
 * Feeds one run's events to the store until the returned function is called. It streams if `wantsStream` and a slot is
 * free, and otherwise asks each second for what is new.
 */
export function followRun(store: StoreApi<ConversationState>, runId: string, wantsStream: boolean): () => void {
  let source: EventSource | undefined;
  let releaseSlot: (() => void) | undefined;
  let received: Delivery[] = [];
  /** Each connection starts with the whole of every reply that is being written. */
  let isNewConnection = false;
  let isOver = false;
  let renderTimer: ReturnType<typeof setTimeout> | undefined;
  let reconnectTimer: ReturnType<typeof setTimeout> | undefined;

  function render(): void {
    clearTimeout(renderTimer);
    renderTimer = undefined;
    if (!received.length) return;
    const [batch, isReplacing] = [received, isNewConnection];
    [received, isNewConnection] = [[], false];
    const update = (run: LiveRun): LiveRun => withDeliveries(isReplacing ? { ...run, unfinished: [] } : run, batch);
    store.setState(({ runs }) => ({
      runs: runs.map((run) => (run.id === runId ? update(run) : run)),
      isDisconnected: false,
    }));
  }

  async function connect(): Promise<void> {
    releaseSlot ??= wantsStream ? await takeSlot() : undefined;
    if (isOver) return releaseSlot?.();
    const after =
      store
        .getState()
        .runs.find(({ id }) => id === runId)
        ?.events.at(-1)?.seq ?? 0;
    source = new EventSource(
      urlOf("watchRun", { id: runId, after: String(after), follow: String(releaseSlot !== undefined) }),
    );
    isNewConnection = true;
    source.onmessage = ({ data, lastEventId }) => {
      const event: Delivery["event"] = JSON.parse(data);
      received.push({ event, seq: event.type === "ModelClientStreamingChunkEvent" ? undefined : Number(lastEventId) });
      renderTimer ??= setTimeout(render, RENDER_EVERY_MS);
    };
    // A browser gives up after an error status, which a proxy sends while the studio restarts, so we reconnect ourselves.
    source.onerror = () => {
      source?.close();
      reconnectTimer = setTimeout(connect, RECONNECT_MS);
      render();
    };
  }

  void connect();
  return () => {
    isOver = true;
    source?.close();
    releaseSlot?.();
    clearTimeout(renderTimer);
    clearTimeout(reconnectTimer);
  };
}
