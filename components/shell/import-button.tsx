"use client";

import { Upload } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { Button } from "../ui/button";
import { useImport } from "./use-import";

export function ImportButton({ accept, children }: { accept: string; children: ReactNode }): ReactNode {
  const importFiles = useImport();
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={picker}
        type="file"
        accept={accept}
        multiple
        hidden
        onChange={({ currentTarget: input }) => {
          void importFiles([...(input.files ?? [])]);
          input.value = "";
        }}
      />
      <Button onClick={() => picker.current?.click()}>
        <Upload /> {children}
      </Button>
    </>
  );
}
