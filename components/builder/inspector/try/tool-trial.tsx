"use client";

import { ChevronLeft, ChevronRight, Play, RefreshCw, Square } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { isObject, type JsonObject, type Path, sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { blankOf, type FormField, formOfJsonSchema } from "@/lib/config/forms/form";
import { typeOf } from "@/lib/config/registry";
import { pick } from "@/lib/config/schema/json-schema";
import type { ToolSchema } from "@/lib/protocol/messages";
import { Button } from "../../../ui/button";
import { Callout } from "../../../ui/callout";
import { formatCount } from "../../../ui/format";
import { FieldView } from "../fields/field-view";
import { ObjectEditor } from "../fields/object-editor";
import { ToolDescription } from "./model-view";
import { TrialLog } from "./trial-log";
import { useTrialValues } from "./trial-values";
import type { TrialControls } from "./use-trial";

export function RunButton({ trial, onRun }: { trial: TrialControls; onRun(): void }): ReactNode {
  return (
    <Button
      variant={trial.isRunning ? "secondary" : "primary"}
      className="justify-self-start"
      onClick={trial.isRunning ? trial.stop : onRun}
    >
      {trial.isRunning ? <Square /> : <Play />} {trial.isRunning ? "Stop" : "Run"}
    </Button>
  );
}

/** Labelled with the names that the model uses. Python describes a parameter by its name when it has nothing else. */
function argumentFields({ parameters }: ToolSchema): FormField[] {
  return formOfJsonSchema(parameters).map(({ name, description, shape, isRequired, default: fallback }) => ({
    ...{ name, shape, isRequired, default: fallback },
    title: isRequired ? name : `${name} (optional)`,
    description: description === name ? undefined : description,
  }));
}

function CallForm({ tool, path, trial }: { tool: ToolSchema; path: Path; trial: TrialControls }): ReactNode {
  const [typed, setTyped] = useState<JsonObject>({});
  const outside = useTrialValues(path, trial);
  const fields = argumentFields(tool);
  // What a control shows before it is touched is what is sent. An empty number shows nothing.
  const untouched = fields.filter(({ isRequired, shape }) => isRequired && shape.is !== "number");
  const values = {
    ...Object.fromEntries(untouched.map((field) => [field.name, blankOf(field)])),
    ...pick(
      typed,
      fields.map(({ name }) => name),
    ),
  };
  return (
    <>
      <h3 className="-mb-1.5 font-medium">What the model sees</h3>
      <ToolDescription tool={tool} />
      {fields.length > 0 && (
        <ObjectEditor
          FieldView={FieldView}
          field={{ name: "", title: "Arguments", isRequired: true, shape: { is: "object", fields } }}
          fields={fields}
          value={values}
          onChange={(next) => setTyped(isObject(next) ? next : {})}
          path={["arguments"]}
          problems={[]}
        />
      )}
      {outside.form}
      <RunButton
        trial={trial}
        onRun={() => trial.start({ path, ...outside.values, call: { name: tool.name, arguments: values } })}
      />
    </>
  );
}

function ToolList({ tools, onChoose }: { tools: ToolSchema[]; onChoose(name: string): void }): ReactNode {
  return (
    <>
      <p className="text-muted">It offers {formatCount(tools.length, "tool")}.</p>
      <ul aria-label="Tools" className="-mt-1 divide-y rounded-lg border empty:hidden">
        {tools.map(({ name, description }) => (
          <li key={name}>
            <button
              type="button"
              onClick={() => onChoose(name)}
              className="flex w-full items-center gap-2 px-2.5 py-1.5 text-left text-sm hover:bg-subtle"
            >
              <span className="min-w-0 grow">
                <span className="block truncate font-medium font-mono">{name}</span>
                <span className="line-clamp-2 text-muted wrap-anywhere">{description}</span>
              </span>
              <ChevronRight className="text-faint" />
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

/** Lists what a tool or a set of tools offers, and calls one with the arguments that the user fills in. */
export function ToolTrial({
  component,
  path,
  trial,
}: {
  component: Component;
  path: Path;
  trial: TrialControls;
}): ReactNode {
  const [chosen, setChosen] = useState<string>();
  const [listed, setListed] = useState(component);
  const { tools, isRunning } = trial;
  const isSet = typeOf(component) === "workbench";
  const tool = isSet ? tools?.find(({ name }) => name === chosen) : tools?.[0];

  function list(): void {
    setListed(component);
    trial.start({ path });
  }

  function choose(name: string | undefined): void {
    setChosen(name);
    trial.clear();
  }

  const listOnOpening = useEffectEvent(list);
  useEffect(() => listOnOpening(), []);

  const again = (
    <Button className="justify-self-start" onClick={list}>
      <RefreshCw /> Read it again
    </Button>
  );
  return (
    <>
      {tools && !sameJson(listed, component) && (
        <Callout tone="info" actions={again}>
          It has been edited since this was read. Run always uses the latest version.
        </Callout>
      )}
      {isSet && tool && (
        <Button variant="ghost" className="-my-1 -ml-2 justify-self-start" onClick={() => choose(undefined)}>
          <ChevronLeft /> All tools
        </Button>
      )}
      {tool ? (
        <CallForm key={chosen} tool={tool} path={path} trial={trial} />
      ) : (
        tools && <ToolList tools={tools} onChoose={choose} />
      )}
      <TrialLog events={trial.events} isRunning={isRunning} />
      {!tools && (isRunning ? <RunButton trial={trial} onRun={list} /> : again)}
    </>
  );
}
