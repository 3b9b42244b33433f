"use client";

import { clsx } from "clsx";
import { Plus } from "lucide-react";
import { type KeyboardEvent, memo, type ReactNode, useEffect, useRef, useState } from "react";
import { useConversation } from "../conversation/store";
import { type PaletteEntry, SECTION_ORDER } from "../parts/palette-entry";
import { closeDrawer, Drawer } from "../ui/drawer";
import { SearchInput } from "../ui/form";
import { KindIcon } from "../ui/kind-icon";
import { Tip } from "../ui/tip";
import { addPart } from "./add";
import { PALETTE } from "./panels";
import { bestFirst } from "./search";
import { useBuilder, useBuilderStore } from "./store";
import { useDragSource } from "./use-drag-source";

const ROW = "flex h-7 w-full items-center gap-2 rounded-md px-2 text-left transition -outline-offset-2 hover:bg-hover";
const OWN_MODELS = "Your models";

function Entry({ entry, isNext, onAdd }: { entry: PaletteEntry; isNext: boolean; onAdd(): void }): ReactNode {
  const dragging = useDragSource(() => ({ part: entry.make() }));
  const row = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isNext) row.current?.scrollIntoView({ block: "nearest" });
  }, [isNext]);
  return (
    <Tip side="right" text={entry.help}>
      <button
        ref={row}
        type="button"
        className={clsx(ROW, "cursor-grab!", isNext && "bg-hover")}
        onClick={onAdd}
        {...dragging}
      >
        <KindIcon name={entry.icon} className="text-muted" />
        <span className="truncate">{entry.label}</span>
      </button>
    </Tip>
  );
}

/** While searching, the section with the best match comes first. */
function sectionsOf(found: PaletteEntry[], isSearch: boolean): { title: string; entries: PaletteEntry[] }[] {
  return [...new Set([...(isSearch ? [] : SECTION_ORDER), ...found.map(({ section }) => section)])]
    .map((title) => ({ title, entries: found.filter(({ section }) => section === title) }))
    .filter(({ title, entries }) => entries.length || title === OWN_MODELS);
}

export const Palette = memo(function Palette({ entries }: { entries: PaletteEntry[] }): ReactNode {
  const store = useBuilderStore();
  const [{ query, steps }, setSearch] = useState({ query: "", steps: 0 });
  const isOpen = useBuilder((state) => state.isPaletteOpen);
  const askForModel = useConversation((state) => state.askForModel);
  const isSearch = query.trim() !== "";
  const sections = sectionsOf(bestFirst(entries, query), isSearch);
  const listed = sections.flatMap((section) => section.entries);
  const next = isSearch || steps ? listed.at((isSearch || steps < 0 ? steps : steps - 1) % listed.length) : undefined;

  // A drawer makes way for the drop. The browser would cancel a drag whose source is hidden as it begins.
  useEffect(() => store.subscribe(({ dragged }) => dragged && setTimeout(closeDrawer, 0, PALETTE)), [store]);

  function add(entry: PaletteEntry): void {
    closeDrawer(PALETTE);
    addPart(store, entry.make());
    setSearch({ query: "", steps: 0 });
  }

  function onSearchKey(event: KeyboardEvent<HTMLInputElement>): void {
    const { key, currentTarget, nativeEvent } = event;
    if (nativeEvent.isComposing) return;
    if (key === "ArrowDown" || key === "ArrowUp") setSearch({ query, steps: steps + (key === "ArrowDown" ? 1 : -1) });
    else if (key === "Escape" || (key === "Enter" && next)) {
      currentTarget.blur();
      if (key === "Enter" && next) add(next);
      else setSearch({ query: "", steps: 0 });
    } else return;
    event.preventDefault();
  }

  return (
    <Drawer panel={PALETTE} className={clsx("w-52 border-r", !isOpen && "lg:hidden")}>
      <aside aria-label="Palette" data-canvas className="flex min-h-0 grow flex-col">
        <div className="relative m-2.5 mb-1">
          <SearchInput
            data-palette-search
            aria-label="Search the palette"
            placeholder="Add…"
            value={query}
            onChange={(event) => setSearch({ query: event.target.value, steps: 0 })}
            onKeyDown={onSearchKey}
          />
          {!query && <kbd className="pointer-events-none absolute top-1.5 right-3 font-sans text-muted">/</kbd>}
          <span aria-live="polite" className="sr-only">
            {next && `Enter adds ${next.label}`}
          </span>
        </div>
        <div className="overflow-y-auto px-2.5 pb-3">
          {sections.map((section) => (
            <section key={section.title} aria-label={section.title}>
              <h2 className="mt-2.5 mb-1 px-2 font-medium text-muted text-xs">{section.title}</h2>
              {section.entries.map((entry) => (
                <Entry key={entry.key} entry={entry} isNext={entry === next} onAdd={() => add(entry)} />
              ))}
              {section.title === OWN_MODELS && (
                <button type="button" className={ROW} onClick={() => askForModel()}>
                  <Plus className="text-muted" /> Connect a model
                </button>
              )}
            </section>
          ))}
          {!sections.length && <p className="px-2 py-4 text-muted wrap-anywhere">Nothing matches “{query}”.</p>}
        </div>
      </aside>
    </Drawer>
  );
});
