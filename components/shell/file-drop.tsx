"use client";

import { Upload } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useImport } from "../teams/use-import";
import { DropNotice } from "../ui/files";

/** A file dropped anywhere in the window is imported. */
export function FileDrop(): ReactNode {
  const importFiles = useImport();
  const [isOver, setIsOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const onFileDrag = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        // A part of the page that takes files itself has handled it.
        if (event.defaultPrevented) setIsOver(false);
        else handle(event);
        event.preventDefault();
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    onFileDrag("dragover", () => setIsOver(true));
    onFileDrag("dragleave", (event) => setIsOver(event.relatedTarget !== null));
    onFileDrag("drop", (event) => {
      setIsOver(false);
      void importFiles([...(event.dataTransfer?.files ?? [])]);
    });
    return () => listening.abort();
  }, [importFiles]);

  if (!isOver) return null;
  return (
    <DropNotice
      icon={<Upload />}
      title="Drop to import"
      text="An AutoGen team, agent or gallery, as JSON or YAML. Nothing in it runs until you say so."
    />
  );
}
