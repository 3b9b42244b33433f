"use client";

import { useCallback, useEffect, useRef, useState } from "react";
import type { CollectionDetails } from "@/lib/studio/knowledge/views";
import { fetchOutcome } from "../ui/call-server";
import { routeOf } from "./requests";
import { uploadsStore } from "./uploads";

const BUSY_MS = 400;
/** An agent or the command line may add to it at any time. */
const IDLE_POLL_MS = 4000;

interface Watched {
  /** `null` if it does not exist yet, and absent until the server has answered. */
  details?: CollectionDetails | null | undefined;
  problem?: string | undefined;
}

/** A collection, kept up to date. */
export function useCollection(name: string): Watched & { refresh(): Promise<void> } {
  const [watched, setWatched] = useState<Watched>({});
  const asked = useRef(0);
  const refresh = useCallback(async () => {
    const turn = ++asked.current;
    const { value, error } = await fetchOutcome<CollectionDetails>(routeOf(name));
    if (turn !== asked.current) return;
    const problem = error?.code === "not_found" ? undefined : error?.message;
    setWatched(({ details }) => (problem ? { details, problem } : { details: value ?? null }));
  }, [name]);

  useEffect(() => {
    void refresh();
    return uploadsStore.subscribe(refresh);
  }, [refresh]);

  useEffect(() => {
    const { details, problem } = watched;
    const timer = setTimeout(refresh, details?.pending && !details.failure && !problem ? BUSY_MS : IDLE_POLL_MS);
    return () => clearTimeout(timer);
  }, [watched, refresh]);

  return { ...watched, refresh };
}
