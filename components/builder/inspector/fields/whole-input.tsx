"use client";

import { type ComponentProps, type ReactNode, useState } from "react";
import { Input } from "../../../ui/form";

/** Gives its text on Enter or when it loses focus. A key must not be stored, nor an entry renamed, letter by letter. */
export function WholeInput({
  value,
  onCommit,
  ...props
}: ComponentProps<"input"> & { value: string; onCommit(text: string): void }): ReactNode {
  const [typed, setTyped] = useState<string>();
  function commit(): void {
    if (typed !== undefined && typed !== value) onCommit(typed);
    setTyped(undefined);
  }
  return (
    <Input
      {...props}
      value={typed ?? value}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => key === "Enter" && commit()}
    />
  );
}
