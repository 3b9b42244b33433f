"use client";

import { ArrowUp, ChevronRight, ChevronsUpDown, Plus, ShieldCheck } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { Path } from "@/lib/base/json";
import { asksFirst } from "@/lib/config/bindings";
import type { Component, ComponentType } from "@/lib/config/component";
import type { Connection } from "@/lib/config/connections/connection";
import { moveItem } from "@/lib/config/edit/edits";
import type { FormField } from "@/lib/config/forms/form";
import { linkOf } from "@/lib/config/library-link";
import { shortNameOf } from "@/lib/config/part-name";
import { typeOf } from "@/lib/config/registry";
import type { Diagnostic } from "@/lib/config/validate/diagnostics";
import { childrenOf, type Placed } from "@/lib/config/walk";
import { call } from "../../api/call";
import { ConnectDialog } from "../../models/connect-dialog";
import { iconOf, kindLabel } from "../../parts/appearance";
import { type PaletteEntry, SECTION_ORDER } from "../../parts/palette-entry";
import { Button, IconButton } from "../../ui/button";
import { KindIcon } from "../../ui/kind-icon";
import { Menu, MenuItem } from "../../ui/menu";
import { addPart } from "../add";
import { usePaletteEntries } from "../palette-sources";
import { ProblemMark, ProblemNotes } from "../problems";
import { fieldMark } from "../reveal";
import { useBuilder, useBuilderStore } from "../store";

/** A team may have hundreds of agents, and drawing a row for each would slow its opening. */
const FIRST_ROWS = 20;

function noteOn(component: Component): ReactNode {
  if (linkOf(component)?.isEdited === false) return "from Library";
  if (!asksFirst(component)) return kindLabel(component) !== shortNameOf(component) && kindLabel(component);
  return (
    <>
      <ShieldCheck className="-mt-0.5 inline" /> Asks first
    </>
  );
}

export function SlotRow({ component, path }: { component: Component; path: Path }): ReactNode {
  const [select, edit] = [useBuilder((state) => state.select), useBuilder((state) => state.edit)];
  const title = shortNameOf(component);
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
        <span className="min-w-0 flex-1 truncate text-right text-muted text-sm">{noteOn(component)}</span>
        <ProblemMark path={path} />
        {!canMoveUp && <ChevronRight className="text-faint" />}
      </button>
      {canMoveUp && (
        <IconButton
          className="mr-0.5"
          label={`Move ${title} earlier`}
          onClick={() => edit((document) => moveItem(document, path, -1))}
        >
          <ArrowUp />
        </IconButton>
      )}
    </div>
  );
}

/** What the palette has of these types, the Library's included. */
function useEntriesFor(types: ComponentType[]): PaletteEntry[] {
  return usePaletteEntries().filter((entry) => types.some((type) => type === typeOf(entry.make())));
}

function Choices({ entries, owner }: { entries: PaletteEntry[]; owner: Path }): ReactNode {
  const store = useBuilderStore();
  const present = new Set(entries.map(({ section }) => section));
  const sections = [...new Set([...SECTION_ORDER, ...present])].filter((section) => present.has(section));
  return sections.map((section) => (
    <div key={section}>
      {sections.length > 1 && <p className="px-2 pt-1.5 pb-0.5 font-medium text-muted text-xs">{section}</p>}
      {entries
        .filter((entry) => entry.section === section)
        .map((entry) => (
          <MenuItem
            key={entry.key}
            icon={<KindIcon name={entry.icon} />}
            onSelect={() => addPart(store, entry.make(), owner)}
          >
            {entry.label}
          </MenuItem>
        ))}
    </div>
  ));
}

/** The model joins the Library, and takes this one slot. */
function ConnectForSlot({ owner, onClose }: { owner: Path; onClose(): void }): ReactNode {
  const store = useBuilderStore();
  async function connect(connection: Connection): Promise<Failure | undefined> {
    const { value, error } = await call("addModel", connection);
    if (error) return error;
    onClose();
    addPart(store, value.component, owner);
    return undefined;
  }
  return (
    <ConnectDialog
      team={undefined}
      description="It is used here, and kept in the Library for other teams."
      action="Connect"
      onConnect={connect}
      onClose={onClose}
    />
  );
}

/** A set that only holds tools has them listed after it, since that is where an agent with an MCP server keeps them. */
function withInnerTools(placed: Placed): Placed[] {
  const inner = typeOf(placed.component) === "workbench" ? childrenOf(placed.component, placed.path) : [];
  return [placed, ...inner.filter(({ component }) => typeOf(component) === "tool")];
}

interface SlotFieldProps {
  field: FormField;
  /** Further slots whose components are listed with this one's. */
  joined: FormField[];
  owner: Component;
  ownerPath: Path;
  problems: Diagnostic[];
}

/** The components in one field, and a menu of what it takes. */
export function SlotField({ field, joined, owner, ownerPath, problems }: SlotFieldProps): ReactNode {
  const [isConnecting, setIsConnecting] = useState(false);
  const [showsAll, setShowsAll] = useState(false);
  const fields = [field, ...joined];
  const children = childrenOf(owner, ownerPath)
    .filter(({ path }) => fields.some(({ name }) => name === path[ownerPath.length + 1]))
    .flatMap(withInnerTools);
  const entries = useEntriesFor(fields.flatMap(({ slot }) => slot ?? []));
  if (!children.length && !entries.length && !problems.length) return null;
  const replaces = children.length > 0 && field.shape.is !== "list";
  return (
    <fieldset
      {...fieldMark([...ownerPath, "config", field.name])}
      aria-label={field.title}
      className="grid min-w-0 grid-cols-1 gap-1"
    >
      <div className="-my-0.5 flex h-7 items-center justify-between font-medium">
        {field.title}
        {entries.length > 0 && (
          <Menu
            trigger={
              <IconButton className="-mr-1.5" label={`${replaces ? "Replace" : "Add to"} ${field.title}`}>
                {replaces ? <ChevronsUpDown /> : <Plus />}
              </IconButton>
            }
          >
            {field.slot?.includes("model") && (
              <MenuItem icon={<Plus />} onSelect={() => setIsConnecting(true)}>
                Connect a model…
              </MenuItem>
            )}
            <Choices entries={entries} owner={ownerPath} />
          </Menu>
        )}
        {isConnecting && <ConnectForSlot owner={ownerPath} onClose={() => setIsConnecting(false)} />}
      </div>
      {(showsAll ? children : children.slice(0, FIRST_ROWS)).map(({ component, path }) => (
        <div key={String(path)} className={path.length > ownerPath.length + 3 ? "pl-4" : undefined}>
          <SlotRow component={component} path={path} />
        </div>
      ))}
      {children.length > FIRST_ROWS && (
        <Button onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : `Show all ${children.length}`}
        </Button>
      )}
      {!children.length && !problems.length && (
        <p className="flex h-8 items-center rounded-md border border-dashed px-2.5 text-muted">
          {field.placeholder ?? "None"}
        </p>
      )}
      {field.description && <p className="text-muted text-sm">{field.description}</p>}
      <ProblemNotes problems={problems} />
    </fieldset>
  );
}
