"use client";

import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { getAt, isObject, type Json, type JsonObject, omit, sameJson, textOf } from "@/lib/base/json";
import { blankOf, type FormField } from "@/lib/config/forms/form";
import { IconButton } from "../../../ui/button";
import { useUnapplied } from "../../saving/typed-text";
import { AddButton } from "./list-editor";
import { below, type ContainerProps } from "./props";
import { WholeInput } from "./whole-input";

/** The key of a row that has no name yet, and so is not in the document. */
const UNNAMED = "";

export function withKeyRenamed(object: JsonObject, from: string, to: string): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value]));
}

/** Says why not, if an entry of `object` cannot have this name. */
export function refusesName(object: JsonObject, name: string): boolean {
  const isTaken = Object.hasOwn(object, name);
  if (isTaken) toast.error(`“${name}” is in this list already; choose another name.`);
  return isTaken || !name;
}

/** Named values, such as headers. */
export function MapEditor({ entry, FieldView, ...props }: ContainerProps & { entry: FormField }): ReactNode {
  const { field, value, onChange } = props;
  const map = isObject(value) ? value : {};
  const [unnamed, setUnnamedValue] = useState<Json>();
  const setUnapplied = useUnapplied(field.title);
  function setUnnamed(next: Json | undefined): void {
    setUnnamedValue(next);
    setUnapplied(sameJson(next, blankOf(entry)) ? undefined : (textOf(next) ?? JSON.stringify(next)));
  }
  // An object puts keys that are numbers first, which would move a row from under the cursor.
  const [order, setOrder] = useState<string[]>([]);
  const named = [...new Set([...order.filter((key) => Object.hasOwn(map, key)), ...Object.keys(map)])];
  const keys = unnamed === undefined ? named : [...named, UNNAMED];
  const isCard = ["object", "union", "map", "list"].includes(entry.shape.is) || entry.widget === "code";
  // Any text here may be a key.
  const widget = entry.widget ?? (entry.shape.is === "text" ? "address" : undefined);

  const rows = keys.map((key, index) => {
    const isNew = index === named.length;
    const title = `${field.title} ${index + 1}`;

    function rename(name: string): void {
      if (refusesName(map, name)) return;
      setOrder(keys.with(index, name));
      onChange(isNew ? { ...map, [name]: unnamed } : withKeyRenamed(map, key, name));
      if (isNew) setUnnamed(undefined);
    }

    function remove(): void {
      if (isNew) setUnnamed(undefined);
      else onChange(named.length > 1 || field.isRequired ? omit(map, key) : undefined);
    }

    return (
      <div
        key={title}
        className={`grid items-start gap-1 ${isCard ? "grid-cols-[1fr_auto] rounded-lg border p-2.5" : "grid-cols-[1fr_1fr_auto]"}`}
      >
        <WholeInput
          label={`Name of ${title}`}
          aria-label={`Name of ${title}`}
          placeholder="Name"
          autoFocus={isNew}
          value={key}
          onCommit={(name) => rename(name.trim())}
        />
        <div className={isCard ? "col-span-2 row-start-2 mt-1.5 min-w-0" : "min-w-0"}>
          <FieldView
            {...below(props, key)}
            field={{ placeholder: "Value", ...entry, ...(widget && { widget }), title: `Value of ${title}` }}
            value={isNew ? unnamed : getAt(map, [key])}
            onChange={(next = blankOf(entry)) => (isNew ? setUnnamed(next) : onChange({ ...map, [key]: next }))}
            isBare
          />
        </div>
        <IconButton className="mt-0.5" label={`Remove ${title}`} onClick={remove}>
          <X />
        </IconButton>
      </div>
    );
  });

  return (
    <>
      {rows}
      {unnamed === undefined && <AddButton to={field.title} onClick={() => setUnnamed(blankOf(entry))} />}
    </>
  );
}
