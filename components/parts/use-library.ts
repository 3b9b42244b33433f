"use client";

import { create } from "zustand";
import type { Component } from "@/lib/config/component";
import type { LibraryPart } from "@/lib/studio/library/views";
import { fetchOutcome } from "../ui/call-server";
import { useRefresh } from "../ui/use-refresh";

export interface Library {
  /** The last used first. Models are among them. */
  parts: LibraryPart[];
  models: LibraryPart[];
  /** What a new agent gets. It carries its link. */
  lastModel: Component | undefined;
  /** The first request has ended, well or not. */
  isLoaded: boolean;
}

const useStore = create<Library>(() => ({ parts: [], models: [], lastModel: undefined, isLoaded: false }));

let latestRequest = 0;

/** Call it after changing the Library. If the studio does not answer, the last list stays. */
export async function refreshLibrary(): Promise<void> {
  const request = ++latestRequest;
  const { value } = await fetchOutcome<{ items: LibraryPart[] }>("/api/library");
  if (request !== latestRequest) return;
  const parts = value?.items ?? useStore.getState().parts;
  const models = parts.filter(({ type }) => type === "model");
  useStore.setState({ parts, models, lastModel: models[0]?.component, isLoaded: true });
}

/** The Library's parts, read when a page first needs them and again whenever its window is returned to. */
export function useLibrary(): Library {
  useRefresh(refreshLibrary);
  return useStore();
}
