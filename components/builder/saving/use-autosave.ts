"use client";

import { useRouter } from "next/navigation";
import { createContext, useContext, useEffect, useState } from "react";
import type { Team } from "../../api/answers";
import { useLibrary } from "../../parts/use-library";
import type { BuilderStore } from "../store";
import { Autosave } from "./autosave";

export const AutosaveContext = createContext<Autosave | null>(null);

export function useBuilderAutosave(): Autosave {
  const autosave = useContext(AutosaveContext);
  if (!autosave) throw new Error("This component belongs inside the builder.");
  return autosave;
}

export function useAutosave(team: Team, store: BuilderStore): Autosave {
  const router = useRouter();
  const [autosave] = useState(() => new Autosave(team, store));
  // The page that replaces this one may have been read before the last edit was saved.
  useEffect(() => autosave.watch(() => router.refresh()), [autosave, router]);

  const { parts } = useLibrary();
  // A list that was read before the team may be older than the team's own copies.
  const [earlier] = useState(parts);
  useEffect(() => {
    if (parts !== earlier) autosave.followLibrary(parts);
  }, [autosave, parts, earlier]);
  return autosave;
}
