"use client";

import { createContext, type ReactNode, useContext, useState } from "react";
import { isObject, type JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Kind } from "@/lib/config/kind";
import { alternativesOf, dereference, schemaFields } from "@/lib/config/schema/json-schema";
import type { ToolSchema } from "@/lib/protocol/messages";
import { shownTool } from "../../../parts/written-tools";
import { Button } from "../../../ui/button";
import { CodeEditor } from "../../../ui/code-editor/code-editor";
import { formatCount } from "../../../ui/format";
import { Segments } from "../../../ui/segments";
import type { Entry } from "../fields/sections";

const TITLE = "What the model sees";

/** Opens the Try panel of the component that the inspector shows. */
export const OpenTrialContext = createContext<() => void>(() => {});

function typeText(written: JsonObject, root: JsonObject, depth = 0): string {
  const schema = dereference(written, root);
  if (Array.isArray(schema.enum)) return schema.enum.map((choice) => JSON.stringify(choice)).join(" | ");
  const inner = (part: JsonObject): string => (depth < 3 ? typeText(part, root, depth + 1) : "…");
  if (isObject(schema.items)) return `${inner(schema.items)}[]`;
  return alternativesOf(schema)?.map(inner).join(" | ") ?? String(schema.type ?? "any");
}

/** A tool as a model is told of it, in words or as the JSON that is sent. */
export function ToolDescription({ tool }: { tool: ToolSchema }): ReactNode {
  const [view, setView] = useState<"Summary" | "JSON">("Summary");
  const { name, description, parameters, strict } = tool;
  return (
    <div className="grid grid-cols-1 gap-2">
      <Segments label="Show the schema as" options={["Summary", "JSON"]} value={view} onChange={setView} />
      {view === "JSON" ? (
        <CodeEditor
          label={TITLE}
          language="json"
          value={JSON.stringify({ name, description, parameters, strict }, null, 2)}
        />
      ) : (
        <div className="divide-y rounded-lg border text-sm wrap-anywhere *:px-2.5 *:py-1.5">
          <div>
            <p className="font-medium font-mono">{name}</p>
            <p className="whitespace-pre-wrap text-muted">{description || "It has no description."}</p>
          </div>
          {schemaFields(parameters, parameters).map(({ name: argument, schema, isRequired }) => (
            <div key={argument}>
              <span className="font-mono">{argument}</span>{" "}
              <span className="text-muted">
                {typeText(schema, parameters)}
                {isRequired ? "" : ", optional"}
              </span>
              {typeof schema.description === "string" && schema.description !== argument && (
                <p className="text-muted">{schema.description}</p>
              )}
            </div>
          ))}
        </div>
      )}
    </div>
  );
}

function AskForTools({ label }: { label: string }): ReactNode {
  return <Button onClick={useContext(OpenTrialContext)}>{label}</Button>;
}

/** Where the schema follows from the config, it is shown as you type. Elsewhere something must run, so the user asks. */
export function modelViewEntries(component: Component, kind: Kind): Entry[] {
  if (kind.type !== "tool" && kind.type !== "workbench") return [];
  if (!kind.toolSchema) {
    const label = kind.type === "workbench" ? "List its tools" : "Show what the model sees";
    return [{ key: TITLE, view: <AskForTools label={label} /> }];
  }
  const tool = shownTool(component);
  return [
    {
      key: TITLE,
      group: TITLE,
      summary: tool ? formatCount(schemaFields(tool.parameters, tool.parameters).length, "argument") : "Nothing yet",
      view: tool ? <ToolDescription tool={tool} /> : <p className="text-muted">Settle this tool's problems first.</p>,
    },
  ];
}
