"use client";

import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { getAt, isObject, type Json, omit, setAt } from "@/lib/base/json";
import { isNamed, singleToolSchema } from "@/lib/config/bindings";
import { formOf } from "@/lib/config/forms/form";
import { argumentsOf } from "../../../parts/written-tools";
import { Button, IconButton } from "../../../ui/button";
import { Menu, MenuItem } from "../../../ui/menu";
import { ProblemNotes } from "../../problems";
import { fieldMark } from "../../reveal";
import { FieldView } from "../fields/field-view";
import { below, type FieldProps } from "../fields/props";
import { BoundArguments } from "./bound-arguments";
import type { Offered } from "./use-offered-tools";

interface SingleToolProps extends FieldProps {
  name: string;
  names: string[] | undefined;
}

function SingleTool({ name, names, ...props }: SingleToolProps): ReactNode {
  const { value, onChange, path, problems } = props;
  const asks = getAt(value, ["approval"]) === true;
  const fields = formOf(singleToolSchema).filter((field) => asks || field.name !== "approval_timeout_seconds");
  const isOfField = (key: unknown): boolean => fields.some((field) => field.name === key);
  return (
    <fieldset
      {...fieldMark(path)}
      aria-label={name}
      className="grid min-w-0 grid-cols-1 gap-2.5 rounded-lg border p-2.5"
    >
      <div className="flex items-center gap-1.5">
        <span className="min-w-0 grow font-medium font-mono text-sm wrap-anywhere">{name}</span>
        <IconButton className="-my-1" label={`Remove the settings of ${name}`} onClick={() => onChange(undefined)}>
          <X />
        </IconButton>
      </div>
      <ProblemNotes problems={problems.filter((problem) => !isOfField(problem.path[path.length]))} />
      {fields.map((field) => {
        const own = {
          ...below(props, field.name),
          field: { ...field, description: undefined },
          value: getAt(value, [field.name]),
          onChange: (next: Json | undefined) =>
            onChange(setAt(isObject(value) ? value : {}, [field.name], next === false ? undefined : next)),
        };
        if (field.name !== "arguments") return <FieldView key={field.name} {...own} />;
        return <BoundArguments key={field.name} {...own} names={names} listing={null} />;
      })}
    </fieldset>
  );
}

/** The tools of a workbench that have an approval or bound arguments of their own. */
export function SingleTools({ tools, listing, ...props }: FieldProps & Offered): ReactNode {
  const { value, onChange, path, problems } = props;
  const settings = isObject(value) ? value : {};
  const keys = Object.keys(settings);
  const free = tools?.filter((tool) => !keys.some((key) => isNamed(tool, key)));

  function set(key: string, own: Json | undefined): void {
    if (own !== undefined) onChange({ ...settings, [key]: own });
    else onChange(keys.length > 1 ? omit(settings, key) : undefined);
  }

  return (
    <>
      {keys.map((key) => (
        <SingleTool
          key={key}
          {...below(props, key)}
          field={props.field}
          name={key}
          names={argumentsOf(tools?.find((tool) => isNamed(tool, key)))}
          value={settings[key]}
          onChange={(own) => set(key, own)}
        />
      ))}
      <ProblemNotes problems={problems.filter((problem) => problem.path.length === path.length)} />
      {free && free.length > 0 && (
        <Menu
          align="start"
          trigger={
            <Button className="justify-self-start">
              <Plus /> Choose a tool
            </Button>
          }
        >
          {free.map(({ name, ownName = name }) => (
            // A tool's own name outlasts a change of the one that the model sees.
            <MenuItem key={name} onSelect={() => set(ownName, {})}>
              <span className="font-mono text-sm">{name}</span>
            </MenuItem>
          ))}
        </Menu>
      )}
      {!tools?.every(({ parameters }) => parameters) &&
        listing(tools ? "Read their arguments" : "Connect to choose a tool")}
    </>
  );
}
