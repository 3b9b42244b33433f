"use client";

import { createContext, useContext } from "react";
import { createStore, type StoreApi, useStore } from "zustand";
import type { Failure } from "@/lib/base/errors";
import { type Path, sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { parentPath } from "@/lib/config/edit/edits";
import { teamLinks } from "@/lib/config/edit/links";
import type { TeamLink } from "@/lib/config/edit/links/link-rules";
import { keepingOneRound } from "@/lib/config/edit/one-round";
import { nearestStage } from "@/lib/config/edit/stage";
import { type Diagnostic, diagnose } from "@/lib/config/validate/diagnostics";
import { componentAt } from "@/lib/config/walk";
import type { CollectionView } from "../api/answers";
import { collectionProblems } from "../knowledge/collection-problems";
import type { Draft } from "./saving/drafts";

interface EditOptions {
  /** Edits in a row with the same name, such as the keystrokes in one field, undo as one. */
  merge?: string;
  select?: Path | null;
  /** The result is a whole document from elsewhere, in which nothing is adjusted. */
  isExact?: boolean;
}

/** Text of the JSON view that is not in the team. */
export interface UnappliedJson {
  text: string;
  /** The team from which the text departed, if that is known. */
  base: Component | undefined;
  /** It comes from a draft, which left out a key. */
  lacksKey?: boolean;
}

/** Text of a field that is not in the team. */
export interface TypedText {
  id: string;
  label: string;
  text: string;
  /** Absent once the field has left the page. */
  apply?(): void;
}

/** A document, and where the user was in it, so that undo shows what it takes back. */
interface Snapshot {
  document: Component;
  openTeam: Path;
}

/** What is being dragged: something new from the palette, or a part of the team, which has `from`. */
export interface Dragged {
  part: Component;
  from?: Path;
}

/** Makes the rest of an edit, once it is known where the new component is. */
export type Finish = (document: Component, path: Path) => Component;

export type Overlay = { kind: "commands" } | { kind: "shortcuts" } | { kind: "connect"; from: string; finish?: Finish };

interface Focus {
  /** What the inspector shows. */
  selection: Path | null;
  /** The members that are selected, when there are several. */
  group: Path[];
  /** The id of the open team's selected link. */
  link: string | null;
  /** The team that the canvas shows. */
  openTeam: Path;
}

export interface BuilderState extends Focus {
  document: Component;
  diagnostics: Diagnostic[];
  /** The Library's, once they are known. One that is missing or empty is among the problems. */
  collections: CollectionView[] | undefined;
  past: Snapshot[];
  future: Snapshot[];
  lastMerge: string | undefined;
  saving: "saved" | "pending" | Failure;
  /** How much of what is unsaved the browser's draft holds. */
  kept: "all" | "all but a key" | "nothing";
  /** The drafts that other tabs have left. */
  offeredDrafts: Draft[];
  /** The document comes from a draft that left out a key. */
  hasLostKey: boolean;
  unappliedJson: UnappliedJson | undefined;
  typedTexts: TypedText[];
  /** The model that a new agent gets. */
  defaultModel: Component | undefined;

  view: "Canvas" | "JSON";
  isTesting: boolean;
  isPaletteOpen: boolean;
  overlay: Overlay | null;
  dragged: Dragged | null;
  /** The name of the card from which a link is being drawn. */
  linkingFrom: string | null;
  /** The last time that the team was to be brought into view: all of it, or as much as can be read. */
  fit: { extent: "whole" | "readable" };

  /** Every change by the user goes through here, which is what makes it undoable. */
  edit(change: (document: Component) => Component, options?: EditOptions): void;
  /** Takes a document that is no edit of the user's, such as the server's version of theirs. */
  adopt(document: Component): void;
  setCollections(collections: CollectionView[]): void;
  undo(): void;
  redo(): void;
  /** Also opens the team that shows it. */
  select(path: Path | null): void;
  selectMembers(paths: Path[]): void;
  selectLink(id: string): void;
  open(path: Path): void;
}

export type BuilderStore = StoreApi<BuilderState>;

const NOTHING_SELECTED = { selection: null, group: [], link: null } satisfies Partial<Focus>;

export function canvasTeamOf({ document, openTeam }: Snapshot): Component {
  return componentAt(document, openTeam) ?? document;
}

export function selectedPaths({ selection, group }: Focus): Path[] {
  return selection ? [selection] : group;
}

export function selectedLink(state: BuilderState): TeamLink | undefined {
  return state.link === null ? undefined : teamLinks(canvasTeamOf(state)).find(({ id }) => id === state.link);
}

export function hasSelection(state: BuilderState): boolean {
  return selectedPaths(state).length > 0 || state.link !== null;
}

/** The nearest component at or above `path` that the document still has. */
function surviving(document: Component, path: Path): Path {
  return !path.length || componentAt(document, path) ? path : surviving(document, parentPath(path));
}

function selecting({ document, openTeam }: Snapshot, selection: Path | null): Focus {
  const canvasTeam =
    selection && !sameJson(selection, openTeam) ? nearestStage(document, parentPath(selection)) : openTeam;
  return { ...NOTHING_SELECTED, selection, openTeam: sameJson(canvasTeam, openTeam) ? openTeam : canvasTeam };
}

function problemsIn(document: Component, collections: CollectionView[] | undefined): Diagnostic[] {
  return [...diagnose(document), ...collectionProblems(document, collections)];
}

/** A document, with as much of `focus` as it still has. */
function showing(document: Component, focus: Focus, { collections }: BuilderState): Partial<BuilderState> {
  const openTeam = nearestStage(document, focus.openTeam);
  return {
    document,
    diagnostics: problemsIn(document, collections),
    openTeam,
    selection: focus.selection && surviving(document, focus.selection),
    group: focus.group.every((path) => componentAt(document, path)) ? focus.group : [],
    link: teamLinks(canvasTeamOf({ document, openTeam })).some(({ id }) => id === focus.link) ? focus.link : null,
  };
}

/** Restores the last snapshot of one history, and adds the current state to the other. */
function restoreSnapshot(state: BuilderState, from: "past" | "future", to: "past" | "future"): Partial<BuilderState> {
  const snapshot = state[from].at(-1);
  if (!snapshot) return {};
  const { document, openTeam } = snapshot;
  return {
    ...showing(document, sameJson(openTeam, state.openTeam) ? state : { ...NOTHING_SELECTED, openTeam }, state),
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], { document: state.document, openTeam }],
    lastMerge: undefined,
  };
}

export function createBuilderStore(document: Component, isTesting = false): BuilderStore {
  return createStore<BuilderState>((set, get) => ({
    ...NOTHING_SELECTED,
    document,
    diagnostics: problemsIn(document, undefined),
    collections: undefined,
    openTeam: [],
    past: [],
    future: [],
    lastMerge: undefined,
    saving: "saved",
    kept: "all",
    offeredDrafts: [],
    hasLostKey: false,
    unappliedJson: undefined,
    typedTexts: [],
    defaultModel: undefined,
    view: "Canvas",
    isTesting,
    isPaletteOpen: true,
    overlay: null,
    dragged: null,
    linkingFrom: null,
    fit: { extent: "readable" },

    edit(change, { merge, select, isExact } = {}) {
      const state = get();
      const { document: before, openTeam } = state;
      const changed = change(before);
      if (sameJson(changed, before)) return;
      // What is typed as JSON is taken as it is written.
      const next = isExact || state.view === "JSON" ? changed : keepingOneRound(before, changed);
      const past = merge && merge === state.lastMerge ? state.past : [...state.past, { document: before, openTeam }];
      const focus = select === undefined ? state : selecting({ document: next, openTeam }, select);
      set({ ...showing(next, focus, state), past, future: [], lastMerge: merge });
    },
    adopt: (next) => set((state) => showing(next, state, state)),
    setCollections: (collections) => set({ collections, diagnostics: problemsIn(get().document, collections) }),
    undo: () => set(restoreSnapshot(get(), "past", "future")),
    redo: () => set(restoreSnapshot(get(), "future", "past")),
    select: (path) => set({ ...selecting(get(), path), lastMerge: undefined }),
    selectMembers(paths) {
      if (paths.length > 1) set({ ...NOTHING_SELECTED, group: paths, lastMerge: undefined });
      else get().select(paths[0] ?? null);
    },
    selectLink: (link) => set({ ...NOTHING_SELECTED, link, lastMerge: undefined }),
    open: (openTeam) => set({ ...NOTHING_SELECTED, openTeam }),
  }));
}

export const BuilderContext = createContext<BuilderStore | null>(null);

export function useBuilderStore(): BuilderStore {
  const store = useContext(BuilderContext);
  if (!store) throw new Error("This component belongs inside the builder.");
  return store;
}

export function useBuilder<Slice>(select: (state: BuilderState) => Slice): Slice {
  return useStore(useBuilderStore(), select);
}
