import { create } from "zustand";
import { sameJson } from "@/lib/base/json";
import type { Price } from "@/lib/protocol/prices";
import type { Page } from "@/lib/studio/views";
import { fetchOutcome } from "../../ui/call-server";
import { useRefresh } from "../../ui/use-refresh";

const useStore = create<{ prices: Price[]; isLoading: boolean }>(() => ({ prices: [], isLoading: false }));

async function load(): Promise<void> {
  if (useStore.getState().isLoading) return;
  useStore.setState({ isLoading: true });
  const { value } = await fetchOutcome<Page<Price>>("/api/prices");
  // Every trace is worked out afresh for a new list.
  useStore.setState(({ prices }) => ({
    prices: value && !sameJson(value.items, prices) ? value.items : prices,
    isLoading: false,
  }));
}

/** The user's own prices. They may have been set in another tab, so they are read again when this one gets the focus. */
export function usePrices(): Price[] {
  useRefresh(load);
  return useStore(({ prices }) => prices);
}
