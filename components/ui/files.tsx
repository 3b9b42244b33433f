"use client";

import { clsx } from "clsx";
import { type ComponentProps, type ReactNode, useRef } from "react";
import { Button } from "./button";
import { EmptyState } from "./empty-state";

interface FileButtonProps extends ComponentProps<typeof Button> {
  accept?: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

/** Opens the browser's file picker. */
export function FileButton({ accept, multiple, onFiles, ...button }: FileButtonProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={picker}
        type="file"
        accept={accept}
        multiple={multiple}
        hidden
        onChange={({ currentTarget: input }) => {
          onFiles([...(input.files ?? [])]);
          input.value = "";
        }}
      />
      <Button {...button} onClick={() => picker.current?.click()} />
    </>
  );
}

/** Says what a drop would do. It covers the window, or with `isLocal` the positioned box that it is in. */
export function DropNotice({
  isLocal,
  ...words
}: ComponentProps<typeof EmptyState> & { isLocal?: boolean }): ReactNode {
  return (
    <div
      className={clsx(
        "pointer-events-none inset-2 flex rounded-xl border-2 border-accent-ink border-dashed bg-page/90",
        isLocal ? "absolute z-20" : "fixed z-50",
      )}
    >
      <EmptyState {...words} />
    </div>
  );
}
