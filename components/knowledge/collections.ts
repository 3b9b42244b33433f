"use client";

import { create } from "zustand";
import { sameJson } from "@/lib/base/json";
import type { CollectionView } from "@/lib/studio/knowledge/views";
import { fetchOutcome } from "../ui/call-server";
import { useRefresh } from "../ui/use-refresh";
import { COLLECTIONS_ROUTE } from "./requests";

/** `collections` is absent until the server has been asked. */
export const collectionsStore = create<{ collections?: CollectionView[] }>(() => ({}));

export async function refreshCollections(): Promise<void> {
  const { value } = await fetchOutcome<{ items: CollectionView[] }>(COLLECTIONS_ROUTE);
  if (value && !sameJson(value.items, collectionsStore.getState().collections))
    collectionsStore.setState({ collections: value.items });
}

/** The Library's collections. They are asked for again when the user comes back from another tab. */
export function useCollections(): CollectionView[] | undefined {
  useRefresh(refreshCollections);
  return collectionsStore((state) => state.collections);
}
