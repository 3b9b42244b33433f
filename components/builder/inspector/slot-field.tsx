"use client";

import { ArrowUp, ChevronRight, ChevronsUpDown, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Component } from "@/lib/config/component";
import { moveItem } from "@/lib/config/edits";
import type { Field } from "@/lib/config/fields";
import type { Path } from "@/lib/config/json";
import { childrenOf } from "@/lib/config/walk";
import { iconOf, kindLabel, titleOf } from "../../teams/appearance";
import { IconButton } from "../../ui/button";
import { KindIcon } from "../../ui/kind-icon";
import { Menu, MenuItem } from "../../ui/menu";
import { addableKinds, addKind } from "../add";
import { useBuilder, useBuilderStore } from "../store";

export function SlotRow({ component, path }: { component: Component; path: Path }): ReactNode {
  const [select, edit] = [useBuilder((state) => state.select), useBuilder((state) => state.edit)];
  const [title, kind] = [titleOf(component), kindLabel(component)];
  const canMoveUp = path.at(-2) === "participants" && Number(path.at(-1)) > 0;
  return (
    <div className="flex items-center rounded-md border bg-raised transition hover:bg-subtle">
      <button
        type="button"
        onClick={() => select(path)}
        className="flex h-8 min-w-0 grow items-center gap-2 rounded-md px-2.5 text-left"
      >
        <KindIcon name={iconOf(component)} className="text-muted" />
        <span className="truncate">{title}</span>
        <span className="min-w-0 flex-1 truncate text-right text-muted text-sm">{kind !== title && kind}</span>
        {!canMoveUp && <ChevronRight className="text-faint" />}
      </button>
      {canMoveUp && (
        <IconButton
          className="mr-0.5 -ml-1.5"
          label={`Move ${title} earlier`}
          onClick={() => edit((document) => moveItem(document, path, -1))}
        >
          <ArrowUp />
        </IconButton>
      )}
    </div>
  );
}

interface SlotFieldProps {
  field: Field;
  owner: Component;
  ownerPath: Path;
  problems: ReactNode[];
}

/** The components in one field, and a menu of the kinds that it takes. */
export function SlotField({ field, owner, ownerPath, problems }: SlotFieldProps): ReactNode {
  const store = useBuilderStore();
  const children = childrenOf(owner, ownerPath).filter(({ path }) => path[ownerPath.length + 1] === field.name);
  const kinds = addableKinds(field.slot ?? []);
  if (!children.length && !kinds.length && !problems.length) return null;
  const title = field.title ?? field.name;
  const replaces = children.length > 0 && field.type !== "array" && !field.slot?.includes("termination");
  return (
    <fieldset aria-label={title} className="grid min-w-0 grid-cols-1 gap-1">
      <div className="-my-0.5 flex h-7 items-center justify-between font-medium">
        {title}
        {kinds.length > 0 && (
          <Menu
            trigger={
              <IconButton className="-mr-1.5" label={`${replaces ? "Replace" : "Add to"} ${title}`}>
                {replaces ? <ChevronsUpDown /> : <Plus />}
              </IconButton>
            }
          >
            {kinds.map((kind) => (
              <MenuItem
                key={kind.provider}
                icon={<KindIcon name={kind.icon} />}
                onSelect={() => addKind(store, kind, ownerPath)}
              >
                {kind.label}
              </MenuItem>
            ))}
          </Menu>
        )}
      </div>
      {children.map((child) => (
        <SlotRow key={String(child.path)} component={child.component} path={child.path} />
      ))}
      {!children.length && !problems.length && (
        <p className="flex h-8 items-center rounded-md border border-dashed px-2.5 text-muted">None</p>
      )}
      {problems}
    </fieldset>
  );
}
