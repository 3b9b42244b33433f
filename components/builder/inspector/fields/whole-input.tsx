"use client";

import type { ComponentProps, ReactNode } from "react";
import { Input } from "../../../ui/form";
import { useTypedText } from "../../saving/typed-text";

/** Gives its text on Enter or when it loses focus. A key must not be stored, nor an entry renamed, letter by letter. */
export function WholeInput({
  label,
  value,
  onCommit,
  ...props
}: ComponentProps<"input"> & {
  /** Names the field, should its text outlast it. */
  label: string;
  value: string;
  onCommit(text: string): void;
}): ReactNode {
  const [typed, setTyped] = useTypedText(label, value, commit);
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
