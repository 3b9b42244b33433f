"use client";

import type { ReactNode } from "react";
import { setAt, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { pythonTool } from "@/lib/config/kinds/tools/python-tool";
import { typeScriptTool } from "@/lib/config/kinds/tools/typescript-tool";
import { createComponent, isKind } from "@/lib/config/registry";
import { CodeEditor } from "../../ui/code-editor/code-editor";
import { Labelled } from "../../ui/form";

export type Language = "python" | "typescript";
type Purpose = "edge" | "speaker";

const STARTERS: Record<Purpose, Record<Language, string>> = {
  edge: {
    python: "def take_edge(text: str) -> bool:\n    return len(text.split()) > 100\n",
    typescript:
      "export default function takeEdge(\n  input: { text: string },\n) {\n  return input.text.length > 500;\n}\n",
  },
  speaker: {
    python:
      'def pick_speaker(\n    text: str,\n    candidates: list[str],\n) -> str | None:\n    for name in candidates:\n        if f"@{name}" in text:\n            return name\n    return None\n',
    typescript:
      'export default function pickSpeaker(\n  input: {\n    text: string;\n    candidates: string[];\n  },\n) {\n  return input.candidates.find(\n    (name) => input.text.includes("@" + name),\n  );\n}\n',
  },
};

const GIVEN = "It may take text, data (the message as JSON), source, turns (by name), messages";
const HELP: Record<Purpose, string> = {
  edge: `It answers true to take the edge. ${GIVEN} and inputs.`,
  speaker: `It answers with a name, a list of names, or nothing to pass to the next rule. ${GIVEN}, inputs and candidates.`,
};

/** It has no name of its own, so it goes by that of the function in its code. */
export function starterFunction(purpose: Purpose, language: Language): Component {
  const tool = createComponent(language === "python" ? pythonTool : typeScriptTool);
  return { ...tool, config: { source_code: STARTERS[purpose][language] } };
}

export function languageOf(tool: Component): Language {
  return isKind(tool, pythonTool) ? "python" : "typescript";
}

interface FunctionEditorProps {
  purpose: Purpose;
  tool: Component;
  onChange(tool: Component): void;
}

export function FunctionEditor({ purpose, tool, onChange }: FunctionEditorProps): ReactNode {
  return (
    <Labelled label="Code" help={HELP[purpose]}>
      {(control) => (
        <CodeEditor
          {...control}
          label="Code"
          language={languageOf(tool)}
          className="min-h-28"
          value={textOf(tool.config.source_code) ?? ""}
          onChange={(code) => onChange(setAt(tool, ["config", "source_code"], code))}
        />
      )}
    </Labelled>
  );
}
