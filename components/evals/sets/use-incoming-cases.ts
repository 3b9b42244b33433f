"use client";

import { useEffect, useState } from "react";
import { toast } from "sonner";
import { useHasOpenDialog } from "../../ui/dialog";

/** A file has a name, and pasted rows have none. */
export interface Incoming {
  file: Blob;
  name?: string;
}

/** In a field, a paste is rows only if it is in the table and could not be meant for one cell. */
function isRows(text: string, target: EventTarget | null): boolean {
  if (!(target instanceof Element) || !target.closest("input, textarea, [contenteditable]")) return text.trim() !== "";
  const cells = [...(target.closest("tr")?.querySelectorAll("textarea") ?? [])];
  return cells.length > 0 && (/\S\t/.test(text) || (/\S\r?\n\s*\S/.test(text) && cells.every(({ value }) => !value)));
}

/** Takes the files that are dropped on the window, before the shell takes them for a team, and the rows that are pasted. */
export function useIncomingCases(receive: (incoming: Incoming) => void): { isOver: boolean } {
  const [isOver, setIsOver] = useState(false);
  const hasOpenDialog = useHasOpenDialog();

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    function receiveFiles([file, ...others]: File[]): void {
      if (others.length) toast.error("Cases are added from one file at a time; drop each file by itself.");
      else if (file) receive({ file, name: file.name });
    }
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (hasOpenDialog) return;
      setIsOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") receiveFiles([...event.dataTransfer.files]);
    }
    function onPaste(event: ClipboardEvent): void {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (hasOpenDialog || !isRows(text, event.target)) return;
      event.preventDefault();
      receive({ file: new Blob([text]) });
    }
    for (const type of ["dragover", "dragleave", "drop"] as const) document.addEventListener(type, onDrag, { signal });
    document.addEventListener("paste", onPaste, { signal });
    return () => listening.abort();
  }, [receive, hasOpenDialog]);

  return { isOver };
}
