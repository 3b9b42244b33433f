"use client";

import { clsx } from "clsx";
import { ChevronRight, Ellipsis, Plus } from "lucide-react";
import { type ComponentType, type ReactNode, useState } from "react";
import { type Path, sameJson } from "@/lib/base/json";
import { type Component, isComponent } from "@/lib/config/component";
import { moveItem } from "@/lib/config/edit/edits";
import {
  combine,
  groupAround,
  groupWithPrevious,
  type Mode,
  modeOf,
  moveOutOfGroup,
  removeCondition,
  setMode,
  ungroup,
} from "@/lib/config/edit/stop-tree";
import type { Kind } from "@/lib/config/kind";
import { shortNameOf } from "@/lib/config/part-name";
import { createComponent } from "@/lib/config/registry";
import { childrenOf } from "@/lib/config/walk";
import { iconOf } from "../../parts/appearance";
import { Button, IconButton } from "../../ui/button";
import { KindIcon } from "../../ui/kind-icon";
import { Menu, MenuItem } from "../../ui/menu";
import { Segments } from "../../ui/segments";
import { addableKinds } from "../add";
import { ProblemMark, ProblemNotes } from "../problems";
import { fieldMark, focusField } from "../reveal";
import { useBuilder, useBuilderStore } from "../store";
import type { FieldProps } from "./fields/props";

const WORDS: Record<Mode, string> = { any: "Or when…", all: "And when…" };

interface NodeProps {
  path: Path;
  /** The condition whose form is open. */
  opened: Path | undefined;
  onOpen(path: Path | undefined): void;
  /** Draws the form of the open condition. */
  Form: ComponentType<{ component: Component; path: Path }>;
}

/** A menu of conditions. The chosen one joins the condition at `path` under `mode`. */
function AddMenu({ path, mode, onOpen, trigger }: NodeProps & { mode: Mode; trigger: ReactNode }): ReactNode {
  const store = useBuilderStore();
  function add(kind: Kind): void {
    const { document, edit } = store.getState();
    const added = combine(document, path, mode, createComponent(kind));
    edit(() => added.document);
    onOpen(added.path);
    focusField(added.path);
  }
  return (
    <Menu align="start" trigger={trigger}>
      {addableKinds(["termination"])
        .filter((kind) => !modeOf(createComponent(kind)))
        .map((kind) => (
          <MenuItem key={kind.provider} icon={<KindIcon name={kind.icon} />} onSelect={() => add(kind)}>
            {kind.label}
          </MenuItem>
        ))}
    </Menu>
  );
}

function JoinButton({ mode, label, ...node }: NodeProps & { mode: Mode; label: string }): ReactNode {
  const trigger = (
    <Button variant="ghost">
      <Plus /> {label}
    </Button>
  );
  return <AddMenu {...node} mode={mode} trigger={trigger} />;
}

function ArrangeMenu({ title, isGroup, path, onOpen }: NodeProps & { title: string; isGroup: boolean }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  const around = groupAround(path);
  const hasPrevious = around !== undefined && Number(path.at(-1)) > 0;
  const item = (label: string, change: (document: Component, path: Path) => Component): ReactNode => (
    <MenuItem
      onSelect={() => {
        onOpen(undefined);
        edit((document) => change(document, path));
      }}
    >
      {label}
    </MenuItem>
  );
  return (
    <Menu
      trigger={
        <IconButton label={`Arrange ${title}`}>
          <Ellipsis />
        </IconButton>
      }
    >
      {hasPrevious && item("Move up", (document) => moveItem(document, path, -1))}
      {hasPrevious && item("Group with the one above", groupWithPrevious)}
      {around && groupAround(around) && item("Move out of its group", moveOutOfGroup)}
      {around && isGroup && item("Ungroup", ungroup)}
      {item("Remove", removeCondition)}
    </Menu>
  );
}

function Leaf({ condition, within, ...node }: NodeProps & { condition: Component; within?: Mode }): ReactNode {
  const { path, opened, onOpen, Form } = node;
  const [title, isOpen] = [shortNameOf(condition), sameJson(opened, path)];
  const inner = within === "any" ? "all" : "any";
  return (
    <div className="rounded-md border bg-raised">
      <div className="flex items-center pr-0.5">
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={() => onOpen(isOpen ? undefined : path)}
          className="flex h-8 min-w-0 grow items-center gap-2 rounded-md pl-2.5 text-left"
        >
          <KindIcon name={iconOf(condition)} className="text-muted" />
          <span className="grow truncate">{title}</span>
          <ProblemMark path={path} />
          <ChevronRight className={clsx("text-faint transition", isOpen && "rotate-90")} />
        </button>
        <ArrangeMenu {...node} title={title} isGroup={false} />
      </div>
      {isOpen && (
        <div className="grid grid-cols-1 justify-items-stretch gap-2 border-t p-2.5">
          <Form key={condition.provider} component={condition} path={path} />
          {within && (
            <div className="-mb-1 -ml-1.5">
              <JoinButton {...node} mode={inner} label={inner === "all" ? "This, together with…" : "This, or else…"} />
            </div>
          )}
        </div>
      )}
    </div>
  );
}

function Group({ group, mode, ...node }: NodeProps & { group: Component; mode: Mode }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  const { path } = node;
  const title = mode === "any" ? "Any of these" : "All of these";
  return (
    <fieldset aria-label={title} className="grid min-w-0 grid-cols-1 gap-1 rounded-lg border bg-subtle p-1.5">
      <div className="flex items-center gap-2">
        <Segments
          label="How many must be met"
          options={["Any", "All"]}
          value={mode === "any" ? "Any" : "All"}
          onChange={(choice) => edit((document) => setMode(document, path, choice === "Any" ? "any" : "all"))}
        />
        <span className="grow truncate text-muted">of these</span>
        <ArrangeMenu {...node} title={title} isGroup />
      </div>
      {childrenOf(group, path).map((child) => {
        const [place, inner] = [{ ...node, path: child.path }, modeOf(child.component)];
        return inner ? (
          <Group key={String(child.path)} {...place} group={child.component} mode={inner} />
        ) : (
          <Leaf key={String(child.path)} {...place} condition={child.component} within={mode} />
        );
      })}
      <div>
        <JoinButton {...node} mode={mode} label={WORDS[mode]} />
      </div>
    </fieldset>
  );
}

/** A team's stop conditions as a tree of “any” and “all”. On a group's own form, that group is the tree. */
export function StopField({
  field,
  value,
  problems,
  owner,
  ownerPath,
  path: slotPath,
  Form,
}: Omit<FieldProps, "onChange"> & Pick<NodeProps, "Form"> & { owner: Component; ownerPath: Path }): ReactNode {
  const [opened, onOpen] = useState<Path>();
  const [path, top] = modeOf(owner) ? [ownerPath, owner] : [slotPath, isComponent(value) ? value : undefined];
  const [node, mode] = [{ path, opened, onOpen, Form }, modeOf(top)];
  const first = (
    <Button className="justify-self-start">
      <Plus /> Add a stop condition
    </Button>
  );
  return (
    <fieldset {...fieldMark(slotPath)} aria-label={field.title} className="grid min-w-0 grid-cols-1 gap-1.5">
      <p className="font-medium">{field.title}</p>
      {!top && <AddMenu {...node} mode="any" trigger={first} />}
      {top && mode && <Group {...node} group={top} mode={mode} />}
      {top && !mode && (
        <>
          <Leaf {...node} condition={top} />
          <div className="-mt-0.5 flex">
            <JoinButton {...node} mode="any" label={WORDS.any} />
            <JoinButton {...node} mode="all" label={WORDS.all} />
          </div>
        </>
      )}
      <ProblemNotes problems={problems} />
    </fieldset>
  );
}
