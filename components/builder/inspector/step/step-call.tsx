"use client";

import type { ReactNode } from "react";
import { isObject, type Path, setAt } from "@/lib/base/json";
import { type Component, isComponent } from "@/lib/config/component";
import { type FormField, formOfJsonSchema } from "@/lib/config/forms/form";
import type { OfferedTool } from "@/lib/config/offered-tools";
import { typeOf } from "@/lib/config/registry";
import { boundForStep, chooseTool, chosenName, sqlDialectOf } from "@/lib/config/steps/called-tool";
import { parametersOf } from "../../../parts/written-tools";
import { CodeEditor } from "../../../ui/code-editor/code-editor";
import { Labelled, Select } from "../../../ui/form";
import { ProblemNotes } from "../../problems";
import { fieldMark } from "../../reveal";
import { useOfferedTools } from "../bindings/use-offered-tools";
import { ObjectEditor } from "../fields/object-editor";
import type { FieldProps } from "../fields/props";
import { ArgumentView, argumentFields } from "./argument-view";

const QUERY: FormField = {
  name: "query",
  description: "A placeholder is sent apart from the query, as a bound value. The result is a list of records.",
  title: "Query",
  isRequired: true,
  shape: { is: "text" },
  widget: "prose",
  template: "always",
};

interface StepCallProps extends FieldProps {
  step: Component;
  onReplace(step: Component): void;
}

function withoutBound(fields: FormField[], bound: string[], path: Path = []): FormField[] {
  return fields.flatMap((field): FormField[] => {
    const [{ shape }, at] = [field, [...path, field.name]];
    if (bound.includes(at.join("."))) return [];
    return [
      shape.is === "object" ? { ...field, shape: { ...shape, fields: withoutBound(shape.fields, bound, at) } } : field,
    ];
  });
}

function ToolChoice({ step, tools, onReplace }: StepCallProps & { tools: OfferedTool[] }): ReactNode {
  const chosen = chosenName(step.config) ?? (tools.length === 1 ? tools[0]?.name : undefined);
  const names = new Set([...tools.map(({ name }) => name), ...(chosen ? [chosen] : [])]);
  return (
    <Labelled label="Tool to call">
      {(control) => (
        <Select
          {...control}
          value={chosen ?? ""}
          onChange={({ target }) => onReplace(setAt(step, ["config", "tool_name"], target.value))}
        >
          {!chosen && <option value="">Choose a tool</option>}
          {[...names].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

function Call({ tool, ...props }: StepCallProps & { tool: Component }): ReactNode {
  const { step, value, path, problems } = props;
  const { tools, listing } = useOfferedTools(tool, [...path.slice(0, -1), "tool"]);
  const isSet = typeOf(tool) === "workbench";
  const chosen = tools && chooseTool(step.config, tools);
  const parameters = typeof chosen === "object" ? parametersOf(chosen) : undefined;
  const isSql = sqlDialectOf(step.config) !== undefined;
  const own = parameters ? withoutBound(formOfJsonSchema(parameters), boundForStep(step.config)) : [];
  const fields = isSql ? [QUERY, ...argumentFields([QUERY], value).slice(1)] : argumentFields(own, value);
  const tables = isSql && own[0]?.description;
  const elsewhere = problems.filter((problem) => !fields.some(({ name }) => name === problem.path[path.length]));
  return (
    <>
      {isSet && (tools || chosenName(step.config)) && <ToolChoice {...props} tools={tools ?? []} />}
      <fieldset {...fieldMark(path)} aria-label="Arguments" className="grid min-w-0 grid-cols-1 gap-2">
        {!isSql && <p className="font-medium">Arguments</p>}
        {fields.length > 0 && (
          <div className={isSql ? undefined : "rounded-lg border p-2.5"}>
            <ObjectEditor {...props} value={isObject(value) ? value : {}} FieldView={ArgumentView} fields={fields} />
          </div>
        )}
        {parameters && !fields.length && <p className="text-muted">The tool takes none.</p>}
        {typeof chosen === "string" && <p className="text-muted">Choose the tool first.</p>}
        {tables && <CodeEditor label="Tables" language="text" value={tables} />}
        {!parameters &&
          typeof chosen !== "string" &&
          listing(isSql ? "Show its tables" : isSet ? "List its tools" : "Read its arguments")}
        <ProblemNotes problems={elsewhere} />
      </fieldset>
    </>
  );
}

/** Which tool a step calls, and a template for each of that tool's parameters. */
export function StepCall(props: StepCallProps): ReactNode {
  const { tool } = props.step.config;
  return isComponent(tool) ? <Call {...props} tool={tool} /> : <ProblemNotes problems={props.problems} />;
}
