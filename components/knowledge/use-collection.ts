"use client";

import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { TeamwrightError } from "@/lib/base/errors";
import type { CollectionDetails } from "../api/answers";
import { call } from "../api/call";
import { refetch } from "../api/queries";
import { uploadsStore } from "./uploads";

const BUSY_MS = 400;
/** An agent or the command line may add to it at any time. */
const IDLE_POLL_MS = 4000;

interface Watched {
  /** `null` if it does not exist yet, and absent until the server has answered. */
  details?: CollectionDetails | null | undefined;
  problem?: string | undefined;
}

async function findCollection(collection: string, signal: AbortSignal): Promise<CollectionDetails | null> {
  const { value, error } = await call("getCollection", { collection }, { signal });
  if (error && error.code !== "not_found") throw new TeamwrightError(error.code, error.message);
  return value ?? null;
}

const refresh = (): Promise<void> => refetch("getCollection");

/** A collection, kept up to date. */
export function useCollection(name: string): Watched & { refresh(): Promise<void> } {
  const { data, error } = useQuery({
    queryKey: ["getCollection", { collection: name }],
    queryFn: ({ signal }) => findCollection(name, signal),
    refetchInterval: ({ state }) =>
      state.data?.pending && !state.data.failure && !state.error ? BUSY_MS : IDLE_POLL_MS,
    refetchOnWindowFocus: true,
  });
  useEffect(() => uploadsStore.subscribe(refresh), []);
  return { details: data, problem: error?.message, refresh };
}
