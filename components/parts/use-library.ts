"use client";

import { useMemo } from "react";
import type { Component } from "@/lib/config/component";
import type { LibraryPart } from "../api/answers";
import { refetch, useSharedOperation } from "../api/queries";

export interface Library {
  /** The last used first. Models are among them. */
  parts: LibraryPart[];
  models: LibraryPart[];
  /** What a new agent gets. It carries its link. */
  lastModel: Component | undefined;
  /** The first request has ended, well or not. */
  isLoaded: boolean;
}

/** Call it after changing the Library. */
export function refreshLibrary(): Promise<void> {
  return refetch("listParts");
}

export function useLibrary(): Library {
  const { data, isFetched } = useSharedOperation("listParts", {});
  return useMemo(() => {
    const parts = data?.items ?? [];
    const models = parts.filter(({ type }) => type === "model");
    return { parts, models, lastModel: models[0]?.component, isLoaded: isFetched };
  }, [data, isFetched]);
}
