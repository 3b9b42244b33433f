"use client";

import { type ReactNode, useState } from "react";
import { messageOf } from "@/lib/config/errors";
import type { Json } from "@/lib/config/json";
import { type ControlProps, TextArea } from "../../ui/form";

interface JsonInputProps extends ControlProps {
  value: Json | undefined;
  onChange(value: Json | undefined): void;
}

/** Applies its text when it loses focus, and only if that is JSON, so that a half-typed value never reaches the team. */
export function JsonInput({ value, onChange, ...control }: JsonInputProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const [problem, setProblem] = useState<string>();

  function apply(): void {
    if (typed === undefined) return;
    try {
      onChange(typed.trim() ? JSON.parse(typed) : undefined);
      setTyped(undefined);
      setProblem(undefined);
    } catch (error) {
      setProblem(messageOf(error));
    }
  }

  return (
    <>
      <TextArea
        {...control}
        aria-invalid={control["aria-invalid"] || problem !== undefined}
        spellCheck={false}
        placeholder="JSON"
        className="font-mono text-sm"
        value={typed ?? (value === undefined || value === null ? "" : JSON.stringify(value, null, 2))}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={apply}
      />
      {problem && (
        <p role="alert" className="text-danger text-sm">
          This is not JSON yet, so it has not been applied: {problem}
        </p>
      )}
    </>
  );
}
