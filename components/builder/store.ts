"use client";

import { createContext, useContext } from "react";
import { createStore, type StoreApi, useStore } from "zustand";
import type { Component } from "@/lib/config/component";
import { type Diagnostic, diagnose } from "@/lib/config/diagnostics";
import { parentPath } from "@/lib/config/edits";
import type { Failure } from "@/lib/config/errors";
import { type Path, sameJson } from "@/lib/config/json";
import { typeOf } from "@/lib/config/registry";
import { componentAt } from "@/lib/config/walk";

const MAX_UNDO = 200;

interface EditOptions {
  /** Edits in a row with the same name, such as the keystrokes in one field, undo as one. */
  merge?: string;
  select?: Path | null;
}

export interface BuilderState {
  document: Component;
  diagnostics: Diagnostic[];
  past: Component[];
  future: Component[];
  lastMerge: string | undefined;
  /** What the inspector shows. */
  selection: Path | null;
  /** The team whose members the canvas shows. */
  openTeam: Path;
  /** The palette entry that is being dragged. */
  dragged: Component | null;
  saving: "saved" | "pending" | Failure;

  /** Every change by the user goes through here, which is what makes it undoable. */
  edit(change: (document: Component) => Component, options?: EditOptions): void;
  /** Takes a document that is no edit of the user's, such as the server's version of theirs. */
  adopt(document: Component): void;
  undo(): void;
  redo(): void;
  select(path: Path | null): void;
  open(path: Path): void;
}

/** The nearest component at or above `path` that the document still has. */
function surviving(document: Component, path: Path): Path {
  return !path.length || componentAt(document, path) ? path : surviving(document, parentPath(path));
}

function showing(
  document: Component,
  { selection, openTeam }: Pick<BuilderState, "selection" | "openTeam">,
): Partial<BuilderState> {
  const team = componentAt(document, openTeam);
  return {
    document,
    diagnostics: diagnose(document),
    selection: selection && surviving(document, selection),
    openTeam: team && typeOf(team) === "team" ? openTeam : [],
  };
}

export function createBuilderStore(document: Component): StoreApi<BuilderState> {
  return createStore<BuilderState>((set, get) => ({
    document,
    diagnostics: diagnose(document),
    past: [],
    future: [],
    lastMerge: undefined,
    selection: null,
    openTeam: [],
    dragged: null,
    saving: "saved",

    edit(change, { merge, select } = {}) {
      const state = get();
      const next = change(state.document);
      if (sameJson(next, state.document)) return;
      const past = merge && merge === state.lastMerge ? state.past : [...state.past, state.document].slice(-MAX_UNDO);
      const selection = select === undefined ? state.selection : select;
      set({ ...showing(next, { ...state, selection }), past, future: [], lastMerge: merge });
    },
    adopt: (next) => set(showing(next, get())),
    undo() {
      const { past, future, document: current } = get();
      const previous = past.at(-1);
      if (previous)
        set({
          ...showing(previous, get()),
          past: past.slice(0, -1),
          future: [...future, current],
          lastMerge: undefined,
        });
    },
    redo() {
      const { past, future, document: current } = get();
      const next = future.at(-1);
      if (next)
        set({ ...showing(next, get()), past: [...past, current], future: future.slice(0, -1), lastMerge: undefined });
    },
    select: (selection) => set({ selection, lastMerge: undefined }),
    open: (openTeam) => set({ openTeam, selection: null }),
  }));
}

export const BuilderContext = createContext<StoreApi<BuilderState> | null>(null);

export function useBuilderStore(): StoreApi<BuilderState> {
  const store = useContext(BuilderContext);
  if (!store) throw new Error("This component belongs inside the builder.");
  return store;
}

export function useBuilder<Slice>(select: (state: BuilderState) => Slice): Slice {
  return useStore(useBuilderStore(), select);
}
