"use client";

import { Lock, Plus, X } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { getAt, isObject, type Json, omit } from "@/lib/base/json";
import { inputsSchemaOf } from "@/lib/config/inputs";
import { isError } from "@/lib/config/validate/diagnostics";
import { Button, IconButton } from "../../../ui/button";
import { Labelled } from "../../../ui/form";
import { Menu, MenuItem } from "../../../ui/menu";
import { ProblemNotes } from "../../problems";
import { fieldMark, focusField } from "../../reveal";
import { useBuilderStore } from "../../store";
import { below, type FieldProps } from "../fields/props";
import { TemplateValueField } from "../fields/template-field";

interface BoundArgumentsProps extends FieldProps {
  /** The tool's arguments, if they are known. */
  names: string[] | undefined;
  /** Stands in for the menu while they are not. */
  listing: ReactNode;
}

const overlap = (one: string, other: string): boolean =>
  `${one}.`.startsWith(`${other}.`) || `${other}.`.startsWith(`${one}.`);

/** One tool's bound arguments, each with its template or constant. */
export function BoundArguments({ names, listing, ...props }: BoundArgumentsProps): ReactNode {
  const { value, onChange, path, problems } = props;
  const store = useBuilderStore();
  const added = useRef<string>(undefined);
  const bindings = isObject(value) ? value : {};
  const bound = Object.keys(bindings);
  const free = names?.filter((name) => !bound.some((other) => overlap(name, other)));
  const set = (name: string, next: Json): void => onChange({ ...bindings, [name]: next });

  /** An input of the same name is most likely what is meant. */
  function add(name: string): void {
    const last = name.slice(name.lastIndexOf(".") + 1);
    const isInput = /^\w+$/.test(last) && getAt(inputsSchemaOf(store.getState().document), ["properties", last]);
    set(name, isInput ? `{{inputs.${last}}}` : "");
    added.current = name;
  }

  function focusAdded(): void {
    if (added.current !== undefined) focusField([...path, added.current]);
    added.current = undefined;
  }

  return (
    <>
      {bound.map((name) => {
        const own = below(props, name);
        return (
          <div key={name} {...fieldMark(own.path)} className="grid grid-cols-1 gap-1">
            <div className="flex items-center gap-1.5">
              <Lock className="size-3 text-muted" />
              <span className="min-w-0 grow font-mono text-sm wrap-anywhere">{name}</span>
              <IconButton
                className="-my-1"
                label={`Let the model set ${name}`}
                onClick={() => onChange(bound.length > 1 ? omit(bindings, name) : undefined)}
              >
                <X />
              </IconButton>
            </div>
            <Labelled
              hidesLabel
              label={`Value of ${name}`}
              problems={<ProblemNotes problems={own.problems} />}
              isInvalid={own.problems.some(isError)}
            >
              {(control) => (
                <TemplateValueField
                  control={control}
                  label={`Value of ${name}`}
                  placeholder="A fixed value, or {{ for a template"
                  path={own.path}
                  value={bindings[name]}
                  onChange={(next = "") => set(name, next)}
                />
              )}
            </Labelled>
          </div>
        );
      })}
      <ProblemNotes problems={problems.filter((problem) => problem.path.length === path.length)} />
      {!free && listing}
      {names?.length === 0 && <p className="text-muted text-sm">It takes no arguments.</p>}
      {free && free.length > 0 && (
        <Menu
          align="start"
          onClosed={focusAdded}
          trigger={
            <Button className="justify-self-start">
              <Plus /> Bind an argument
            </Button>
          }
        >
          {free.map((name) => (
            <MenuItem key={name} onSelect={() => add(name)}>
              <span className="font-mono text-sm">{name}</span>
            </MenuItem>
          ))}
        </Menu>
      )}
    </>
  );
}
