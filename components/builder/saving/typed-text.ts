"use client";

// Text that is in a field and not yet in the team. The store lists it, so that the toolbar does not say "Saved", Ctrl+S
// applies it, and it outlasts its field.
import { createContext, useContext, useEffect, useId, useRef, useState } from "react";
import { type BuilderStore, type TypedText, useBuilderStore } from "../store";

/** False for fields that do not edit the team, such as the arguments of a trial. */
export const EditsTeamContext = createContext(true);

export function setTypedText(store: BuilderStore, id: string, entry: Omit<TypedText, "id"> | undefined): void {
  const { typedTexts } = store.getState();
  const others = typedTexts.filter((other) => other.id !== id);
  if (entry || others.length < typedTexts.length)
    store.setState({ typedTexts: entry ? [...others, { ...entry, id }] : others });
}

export function applyTypedTexts(store: BuilderStore): void {
  for (const { apply } of store.getState().typedTexts) apply?.();
}

/** Gives the function with which a field says what it holds that the team lacks, or that there is nothing. */
export function useUnapplied(label: string, apply?: () => void): (text: string | undefined) => void {
  const [store, id, editsTeam] = [useBuilderStore(), useId(), useContext(EditsTeamContext)];
  const latest = useRef(apply);
  useEffect(() => {
    latest.current = apply;
  });
  useEffect(
    () => () => {
      const left = store.getState().typedTexts.find((entry) => entry.id === id);
      if (left) setTypedText(store, id, left.text.trim() ? { label: left.label, text: left.text } : undefined);
    },
    [store, id],
  );
  return (text) =>
    setTypedText(
      store,
      id,
      editsTeam && text !== undefined ? { label, text, apply: () => latest.current?.() } : undefined,
    );
}

/** The state of a field that holds its text back. Text that equals `applied` counts as none. */
export function useTypedText(
  label: string,
  applied: string,
  apply: () => void,
): [typed: string | undefined, setTyped: (text: string | undefined) => void] {
  const [typed, setTyped] = useState<string>();
  const setUnapplied = useUnapplied(label, apply);
  return [
    typed,
    (text) => {
      setTyped(text);
      setUnapplied(text === applied ? undefined : text);
    },
  ];
}
