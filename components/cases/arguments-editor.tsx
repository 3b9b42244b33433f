"use client";

import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type JsonObject, omit } from "@/lib/base/json";
import type { FormField } from "@/lib/config/forms/form";
import { fieldsOfSchema } from "../inputs/input-fields";
import { IconButton } from "../ui/button";
import { Input } from "../ui/form";
import { ValueControl } from "./controls";

/** For a value whose type the team does not tell. */
export const ANY_VALUE = fieldsOfSchema({ properties: { value: {} } })[0] as FormField;

interface ArgumentsProps {
  /** The tool's own, if the team tells them. */
  fields: FormField[];
  value: JsonObject | undefined;
  onChange(value: JsonObject | undefined): void;
}

/** Some arguments of a call. One that is left empty may be anything. */
export function ArgumentsEditor({ fields, value = {}, onChange }: ArgumentsProps): ReactNode {
  const [opened, setOpened] = useState<string[]>([]);
  const [typed, setTyped] = useState("");
  const names = [...new Set([...opened, ...Object.keys(value)])];
  const change = (next: JsonObject): void => onChange(Object.keys(next).length ? next : undefined);

  function open(name: string, from: Element | null): void {
    if (name.trim()) setOpened([...names, name.trim()]);
    setTyped("");
    const editor = from?.closest("[data-arguments]");
    setTimeout(() => [...(editor?.querySelectorAll<HTMLElement>("[aria-label^='Argument ']") ?? [])].at(-1)?.focus());
  }

  const unused = fields.map(({ name }) => name).filter((name) => !names.includes(name));
  return (
    <div data-arguments className="grid grid-cols-1 gap-1.5">
      {names.map((name) => (
        <div key={name} className="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)_auto] items-center gap-0.5">
          <span className="truncate px-1 font-mono text-sm">{name}</span>
          <ValueControl
            aria-label={`Argument ${name}`}
            placeholder="Anything"
            field={fields.find((field) => field.name === name) ?? ANY_VALUE}
            value={value[name]}
            onChange={(next) => {
              setOpened(names);
              change(next === undefined ? omit(value, name) : { ...value, [name]: next });
            }}
          />
          <IconButton
            label={`Remove the argument ${name}`}
            onClick={() => {
              setOpened(names.filter((other) => other !== name));
              change(omit(value, name));
            }}
          >
            <X />
          </IconButton>
        </div>
      ))}
      {unused.length > 0 && (
        <div className="flex flex-wrap items-center gap-1 px-1 text-muted text-sm">
          Only with
          {unused.map((name) => (
            <button
              key={name}
              type="button"
              aria-label={`Only with ${name}`}
              onClick={({ currentTarget }) => open(name, currentTarget)}
              className="h-6 max-w-full truncate rounded-md border bg-raised px-1.5 font-mono hover:text-ink"
            >
              {name}
            </button>
          ))}
        </div>
      )}
      {!fields.length && (
        <Input
          aria-label="Only with an argument"
          placeholder="Only with an argument: its name, then Enter"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter") return;
            event.preventDefault();
            open(typed, event.currentTarget);
          }}
        />
      )}
    </div>
  );
}
