"use client";

import { type ReactNode, useState } from "react";
import { messageOf } from "@/lib/base/errors";
import { isObject } from "@/lib/base/json";
import { CodeEditor } from "../../../ui/code-editor/code-editor";
import { useTypedText } from "../../saving/typed-text";
import type { EditorProps } from "./props";

/** Applies its text when it loses focus, and only if that is JSON, so that a half-typed value never reaches the team. */
export function JsonInput({ field, value, onChange, control }: Omit<EditorProps, "path">): ReactNode {
  const written = value === undefined || value === null ? "" : JSON.stringify(value, null, 2);
  const [typed, setTyped] = useTypedText(field.title, written, apply);
  const [problem, setProblem] = useState<string>();

  function apply(): void {
    if (typed === undefined) return;
    try {
      const parsed = typed.trim() ? JSON.parse(typed) : undefined;
      if (field.shape.is === "map" && field.isRequired && !isObject(parsed)) {
        setProblem("it must be an object, in braces.");
        return;
      }
      onChange(parsed);
      setTyped(undefined);
      setProblem(undefined);
    } catch (error) {
      setProblem(messageOf(error));
    }
  }

  return (
    <>
      <CodeEditor
        {...control}
        aria-invalid={control["aria-invalid"] || problem !== undefined}
        label={field.title}
        language="json"
        placeholder="JSON"
        value={typed ?? written}
        onChange={setTyped}
        onBlur={apply}
      />
      {problem && (
        <p role="alert" className="text-danger text-sm">
          This has not been applied: {problem}
        </p>
      )}
    </>
  );
}
