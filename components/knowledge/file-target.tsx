"use client";

import { Upload } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";

export const FORMATS = "PDF, Word, Markdown, HTML, CSV or text";

interface FileTargetProps {
  collection: string;
  onFiles(files: File[]): void;
}

/** The button that adds files. While it is shown, a drop anywhere in the window goes to it too, and not to import. */
export function FileTarget({ collection, onFiles }: FileTargetProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isOver, setIsOver] = useState(false);
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setIsOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
    if (event.type === "drop") onFiles([...event.dataTransfer.files]);
  });

  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, onDrag, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  return (
    <>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget: input }) => {
          onFiles([...(input.files ?? [])]);
          input.value = "";
        }}
      />
      <Button variant="primary" onClick={() => picker.current?.click()}>
        <Upload /> Add files
      </Button>
      {isOver && (
        <div className="pointer-events-none fixed inset-2 z-50 flex rounded-xl border-2 border-accent-ink border-dashed bg-page/90">
          <EmptyState icon={<Upload />} title={`Drop to add to ${collection}`} text={`${FORMATS} files.`} />
        </div>
      )}
    </>
  );
}
