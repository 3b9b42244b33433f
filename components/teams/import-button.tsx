"use client";

import { Upload } from "lucide-react";
import type { ReactNode } from "react";
import { FileButton } from "../ui/files";
import { useImport } from "./use-import";

export function ImportButton({ accept, children }: { accept: string; children: ReactNode }): ReactNode {
  const importFiles = useImport();
  return (
    <FileButton accept={accept} multiple onFiles={importFiles}>
      <Upload /> {children}
    </FileButton>
  );
}
