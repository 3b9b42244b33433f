"use client";

import { type ReactNode, useMemo, useState } from "react";
import { type Json, type Path, parseJson } from "@/lib/base/json";
import { isLongInteger } from "@/lib/base/json/exact";
import type { Component } from "@/lib/config/component";
import { completionsAt } from "@/lib/config/templating/completions";
import { namesIn } from "@/lib/config/templating/names";
import { knownNames } from "@/lib/config/templating/places";
import { unknownPart } from "@/lib/config/templating/problems";
import { CodeEditor } from "../../../ui/code-editor/code-editor";
import type { TemplateSupport } from "../../../ui/code-editor/props";
import type { ControlProps } from "../../../ui/form";
import { useBuilder } from "../../store";

export function templateSupportAt(root: Component, path: Path): TemplateSupport {
  return {
    values: () => completionsAt(root, path),
    namesIn(text) {
      const known = knownNames(root, path);
      try {
        return namesIn(text).map(({ path: name, spans }) => ({
          from: spans[0]?.begin ?? 0,
          to: spans.at(-1)?.end ?? 0,
          problem: unknownPart(name, known)?.cause,
        }));
      } catch {
        // Half a placeholder has been typed. The team's diagnostics say so.
        return undefined;
      }
    },
  };
}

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

function constantIn(text: string): Json | undefined {
  return isLongInteger(text.trim()) ? undefined : parseJson(text);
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
      value={typed && JSON.stringify(typed.value) === JSON.stringify(value) ? typed.text : written}
      onChange={change}
    />
  );
}
