"use client";

import { Upload } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { DropNotice, FileButton } from "../ui/files";

export const FORMATS = "PDF, Word, Markdown, HTML, CSV or text";

interface FileTargetProps {
  collection: string;
  onFiles(files: File[]): void;
}

/** The button that adds files. While it is shown, a drop anywhere in the window goes to it too, and not to import. */
export function FileTarget({ collection, onFiles }: FileTargetProps): ReactNode {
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
      <FileButton variant="primary" multiple onFiles={onFiles}>
        <Upload /> Add files
      </FileButton>
      {isOver && <DropNotice icon={<Upload />} title={`Drop to add to ${collection}`} text={`${FORMATS} files.`} />}
    </>
  );
}
