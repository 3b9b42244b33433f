import type { Price } from "@/lib/protocol/prices";
import { useSharedOperation } from "../../api/queries";

const NO_PRICES: Price[] = [];

/** The user's own prices. Every trace is worked out afresh for a new list, so an equal list keeps its reference. */
export function usePrices(): Price[] {
  const prices = useSharedOperation("listPrices", {}).data?.items;
  return prices?.length ? prices : NO_PRICES;
}
