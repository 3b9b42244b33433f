"use client";

import { type ReactNode, useMemo, useState } from "react";
import { type Json, type Path, parseJson, sameJson } from "@/lib/base/json";
import { isLongInteger } from "@/lib/base/json/exact";
import { templateSupportAt } from "../../../inputs/template-support";
import { CodeEditor } from "../../../ui/code-editor/code-editor";
import type { TemplateSupport } from "../../../ui/code-editor/props";
import type { ControlProps } from "../../../ui/form";
import { useBuilder } from "../../store";

/** `path` is the field's place in the team, which decides what its template may name. */
export function useTemplateSupport(path: Path): TemplateSupport {
  const document = useBuilder((state) => state.document);
  const place = JSON.stringify(path);
  return useMemo(() => templateSupportAt(document, JSON.parse(place)), [document, place]);
}

interface TemplateFieldProps {
  label: string;
  value: string;
  onChange(text: string): void;
  onBlur?(): void;
  /** The field's place in the team. */
  path: Path;
  isOneLine?: boolean;
  placeholder?: string | undefined;
  control?: ControlProps;
}

/** Edits a template, with completion after `{{`, a button that inserts a value, and marks on unknown names. */
export function TemplateField({ path, control, ...props }: TemplateFieldProps): ReactNode {
  const template = useTemplateSupport(path);
  return (
    <CodeEditor
      {...control}
      {...props}
      language="prose"
      template={template}
      className={props.isOneLine ? "" : "min-h-16"}
    />
  );
}

interface TemplateValueFieldProps extends Omit<TemplateFieldProps, "value" | "onChange"> {
  value: Json | undefined;
  onChange(value: Json | undefined): void;
}

/** A number that would be written otherwise, such as 1.10, stays text. A tool that wants a number still reads it as one. */
function constantIn(text: string): Json | undefined {
  const constant = isLongInteger(text.trim()) ? undefined : parseJson(text);
  return typeof constant === "number" && String(constant) !== text.trim() ? undefined : constant;
}

/** For a value of any type: what reads as JSON, such as 20 or true, is taken as that, and the rest as a template. */
export function TemplateValueField({ value, onChange, ...props }: TemplateValueFieldProps): ReactNode {
  const [typed, setTyped] = useState<{ text: string; value: Json | undefined }>();
  const isPlain = typeof value === "string" && constantIn(value) === undefined;
  const written = isPlain ? value : (JSON.stringify(value) ?? "");
  function change(text: string): void {
    const constant = constantIn(text);
    const next = constant === undefined ? text || undefined : constant;
    setTyped({ text, value: next });
    onChange(next);
  }
  return (
    <TemplateField
      isOneLine
      {...props}
      value={typed && sameJson(typed.value, value) ? typed.text : written}
      onChange={change}
    />
  );
}
