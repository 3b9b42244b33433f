"use client";

import { focusManager } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { useStore } from "zustand";
import { askBeforeUnload } from "../../ui/use-leave-guard";
import { CaseEditor } from "./case-editor";

/** An editor that has unsaved edits outlives its page, and goes on saving them. */
const editors = new Map<string, CaseEditor>();

export function useCaseEditor(setId: string): CaseEditor {
  const [editor] = useState(() => editors.get(setId) ?? new CaseEditor(setId));
  useEffect(() => {
    if (!editors.has(setId)) editor.restore();
    editors.set(setId, editor);
    void editor.refresh();
    const unsubscribe = focusManager.subscribe((isInSight) => isInSight && void editor.refresh());
    return () => {
      unsubscribe();
      if (editor.store.getState().hasUnsaved) void editor.flush();
      else editors.delete(setId);
    };
  }, [editor, setId]);

  const isAtRisk = useStore(editor.store, (state) => state.isAtRisk);
  useEffect(() => {
    if (!isAtRisk) return;
    addEventListener("beforeunload", askBeforeUnload);
    return () => removeEventListener("beforeunload", askBeforeUnload);
  }, [isAtRisk]);
  return editor;
}
