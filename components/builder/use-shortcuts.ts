import { useEffect } from "react";
import type { StoreApi } from "zustand";
import { setAt } from "@/lib/config/json";
import type { Autosave } from "./autosave";
import type { BuilderState } from "./store";

export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.closest("input, textarea, select, [role=dialog], [role=menu]") !== null;
}

export function useShortcuts(store: StoreApi<BuilderState>, autosave: Autosave): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const { undo, redo, edit, selection } = store.getState();
      const command = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : undefined;
      const isOnCanvas =
        event.target === document.body || (event.target instanceof Element && event.target.closest("[data-canvas]"));
      if (command === "s") void autosave.flush();
      else if (isTyping(event)) return;
      else if (command === "z") (event.shiftKey ? redo : undo)();
      else if (command === "y") redo();
      else if ((event.key === "Delete" || event.key === "Backspace") && isOnCanvas && selection?.length) {
        edit((current) => setAt(current, selection, undefined), { select: null });
      } else return;
      event.preventDefault();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [store, autosave]);
}
