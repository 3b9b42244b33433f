"use client";

import type { CollectionView } from "../api/answers";
import { useSharedOperation } from "../api/queries";

/** The Library's collections. Undefined until the server has answered. */
export function useCollections(): CollectionView[] | undefined {
  return useSharedOperation("listCollections", {}).data?.items;
}
