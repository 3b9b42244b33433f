"use client";

import { Plus, Search } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useConversation } from "../playground/store";
import { Input } from "../ui/form";
import { KindIcon } from "../ui/kind-icon";
import { Tip } from "../ui/tip";
import { addPart, impliedOwner } from "./add";
import { type PaletteEntry, SECTION_ORDER } from "./palette-entry";
import { usePaletteEntries } from "./palette-sources";
import { useBuilderStore } from "./store";
import { isTyping } from "./use-shortcuts";

const ROW = "flex h-7 w-full items-center gap-2 rounded-md px-2 text-left transition hover:bg-hover";

function matches(kind: PaletteEntry, query: string): boolean {
  return `${kind.label} ${kind.key} ${kind.help}`.toLowerCase().includes(query.trim().toLowerCase());
}

function Entry({
  kind,
  isDefault,
  onAdd,
}: {
  kind: PaletteEntry;
  isDefault: boolean;
  onAdd(kind: PaletteEntry): void;
}): ReactNode {
  const store = useBuilderStore();
  return (
    <Tip side="right" text={kind.help}>
      <button
        type="button"
        draggable
        className={`${ROW} cursor-grab! ${isDefault ? "bg-hover" : ""}`}
        onClick={() => onAdd(kind)}
        onDragStart={({ dataTransfer }) => {
          dataTransfer.setData("application/x-teamwright-kind", kind.key);
          dataTransfer.effectAllowed = "copy";
          store.setState({ dragged: kind.make() });
        }}
        onDragEnd={() => store.setState({ dragged: null })}
      >
        <KindIcon name={kind.icon} className="text-muted" />
        <span className="truncate">{kind.label}</span>
      </button>
    </Tip>
  );
}

export function Palette(): ReactNode {
  const store = useBuilderStore();
  const [query, setQuery] = useState("");
  const search = useRef<HTMLInputElement>(null);
  const askForModel = useConversation((state) => state.askForModel);

  useEffect(() => {
    function focusSearch(event: KeyboardEvent): void {
      if (event.key !== "/" || isTyping(event)) return;
      event.preventDefault();
      search.current?.select();
    }
    addEventListener("keydown", focusSearch);
    return () => removeEventListener("keydown", focusSearch);
  }, []);

  const entries = usePaletteEntries().filter((entry) => matches(entry, query));
  const sections = [...new Set([...SECTION_ORDER, ...entries.map(({ section }) => section)])]
    .map((title) => ({ title, kinds: entries.filter(({ section }) => section === title) }))
    .filter(({ kinds }) => kinds.length);
  const found = query.trim() ? sections.flatMap(({ kinds }) => kinds) : [];
  const best = found.find(({ label }) => label.toLowerCase().includes(query.trim().toLowerCase())) ?? found[0];

  function add(kind: PaletteEntry): void {
    const part = kind.make();
    addPart(store, part, impliedOwner(store.getState(), part));
    setQuery("");
  }

  function onSearchKey(key: string): void {
    if (key === "Enter" && best) add(best);
    else if (key === "Escape") setQuery("");
    else return;
    search.current?.blur();
  }

  return (
    <aside aria-label="Palette" className="flex w-52 shrink-0 flex-col border-r">
      <div className="relative m-2.5 mb-0">
        <Search className="pointer-events-none absolute top-2.25 left-2.5 text-muted" />
        <Input
          ref={search}
          aria-label="Search the palette"
          placeholder="Add…"
          className="pl-8"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          onKeyDown={({ key }) => onSearchKey(key)}
        />
        {!query && <kbd className="pointer-events-none absolute top-1.5 right-3 font-sans text-muted">/</kbd>}
      </div>
      <div className="overflow-y-auto px-2.5 pb-3">
        {sections.map(({ title, kinds }) => (
          <section key={title} aria-label={title}>
            <h2 className="mt-3 mb-1 px-2 font-medium text-muted text-xs">{title}</h2>
            {kinds.map((kind) => (
              <Entry key={kind.key} kind={kind} isDefault={kind === best} onAdd={add} />
            ))}
            {title === "Models" && (
              <button type="button" className={ROW} onClick={() => askForModel()}>
                <Plus className="text-muted" /> Connect a model
              </button>
            )}
          </section>
        ))}
        {!sections.length && <p className="px-2 py-4 text-muted wrap-anywhere">Nothing matches “{query}”.</p>}
      </div>
    </aside>
  );
}
