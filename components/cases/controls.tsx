"use client";

// The small controls that the parts of a case share.
import { Plus, X } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { type Json, sameJson } from "@/lib/base/json";
import type { FormField } from "@/lib/config/forms/form";
import { InputControl } from "../inputs/input-control";
import { inputText, inputValue } from "../inputs/input-fields";
import { IconButton } from "../ui/button";
import { Input } from "../ui/form";

/** A value as a text that stays as it was typed, such as “1.”, for as long as it means that value. */
export function useTypedValue(
  field: FormField,
  value: Json | undefined,
  onChange: (value: Json | undefined) => void,
): { text: string; onChange(text: string): void } {
  const [typed, setTyped] = useState("");
  return {
    text: sameJson(inputValue(field, typed), value) ? typed : inputText(field, value),
    onChange(text) {
      setTyped(text);
      onChange(inputValue(field, text));
    },
  };
}

interface ValueControlProps extends Omit<ComponentProps<typeof InputControl>, "text" | "onChange"> {
  value: Json | undefined;
  onChange(value: Json | undefined): void;
}

export function ValueControl({ value, onChange, ...props }: ValueControlProps): ReactNode {
  return <InputControl {...props} {...useTypedValue(props.field, value, onChange)} />;
}

interface NameInputProps extends Omit<ComponentProps<"input">, "onChange"> {
  offered: Iterable<string>;
  onChange(name: string): void;
}

/** It suggests the names that the team has, and takes any other. */
export function NameInput({ offered, onChange, ...props }: NameInputProps): ReactNode {
  const id = useId();
  return (
    <>
      <Input list={id} onChange={({ target }) => onChange(target.value)} {...props} />
      <datalist id={id}>
        {Array.from(offered, (name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

interface PartProps {
  title: string;
  /** Shown while there is nothing in it. */
  help?: string | undefined | false;
  action?: ReactNode;
  children?: ReactNode;
}

export function Part({ title, help, action, children }: PartProps): ReactNode {
  return (
    <section aria-label={title} className="grid grid-cols-1 gap-1.5">
      <div className="-mr-1.5 flex h-7 items-center justify-between">
        <h3 className="font-medium">{title}</h3>
        {action}
      </div>
      {help && <p className="-mt-1.5 text-muted text-sm">{help}</p>}
      {children}
    </section>
  );
}

/** Puts the cursor into what has just been added to the part that `inside` is in. */
export function focusAdded(inside: Element | null): void {
  const part = inside?.closest("section");
  setTimeout(() => {
    const entry = [...(part?.querySelectorAll("[data-entry]") ?? [])].at(-1);
    (entry?.querySelector<HTMLElement>("input, textarea") ?? entry?.querySelector("select"))?.focus();
  });
}

export function AddButton({ label, onAdd }: { label: string; onAdd(): void }): ReactNode {
  return (
    <IconButton
      label={label}
      onClick={({ currentTarget }) => {
        onAdd();
        focusAdded(currentTarget);
      }}
    >
      <Plus />
    </IconButton>
  );
}

interface EntriesProps<Item> {
  noun: string;
  items: Item[];
  onChange(items: Item[]): void;
  /** `head` stands beside the button that removes the item, and `body` below. */
  children(item: Item, change: (item: Item) => void, name: string): { head: ReactNode; body?: ReactNode };
}

export function Entries<Item>({ noun, items, onChange, children }: EntriesProps<Item>): ReactNode {
  return items.map((item, index) => {
    const name = `${noun} ${index + 1}`;
    const { head, body } = children(item, (changed) => onChange(items.with(index, changed)), name);
    return (
      <fieldset
        // biome-ignore lint/suspicious/noArrayIndexKey: an item has no id, and its controls show only its value
        key={index}
        data-entry
        aria-label={name}
        className="grid min-w-0 grid-cols-1 gap-1.5 rounded-lg border bg-sunken p-1.5"
      >
        <div className="flex items-start gap-0.5">
          <div className="flex min-w-0 grow gap-1.5 *:min-w-0 *:flex-1">{head}</div>
          <IconButton
            label={`Remove ${name.toLowerCase()}`}
            className="mt-0.5"
            onClick={({ currentTarget }) => {
              currentTarget.closest("section")?.querySelector("button")?.focus();
              onChange(items.toSpliced(index, 1));
            }}
          >
            <X />
          </IconButton>
        </div>
        {body}
      </fieldset>
    );
  });
}

export function Hint({ isProblem, children }: { isProblem?: boolean; children: ReactNode }): ReactNode {
  return <p className={`px-1 text-sm wrap-anywhere ${isProblem ? "text-warning" : "text-muted"}`}>{children}</p>;
}
