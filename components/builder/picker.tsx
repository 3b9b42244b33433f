"use client";

import { Command } from "cmdk";
import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { bestFirst, type Searchable } from "./search";
import { Keys } from "./shortcut-list";

export interface Choice extends Searchable {
  key: string;
  section: string;
  icon: ReactNode;
  keys?: string | undefined;
  choose(): void;
}

/** A long list is narrowed by typing, not by scrolling. */
const MOST_SHOWN = 120;

interface PickerProps {
  title: string;
  placeholder: string;
  choices: Choice[];
  onClose(): void;
}

/** A list to search and choose from. The choice is made once the dialog has gone, so that it may take the focus. */
export function Picker({ title, placeholder, choices, onClose }: PickerProps): ReactNode {
  const [query, setQuery] = useState("");
  const [opener] = useState(() => document.activeElement);
  const found = bestFirst(choices, query).slice(0, MOST_SHOWN);
  const sections = [...new Set(found.map(({ section }) => section))];

  function close(choice?: Choice): void {
    flushSync(onClose);
    if (choice) choice.choose();
    else if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  }

  return (
    <Dialog.Root open onOpenChange={() => close()}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-black/25" />
        <Dialog.Content
          aria-describedby={undefined}
          onCloseAutoFocus={(event) => event.preventDefault()}
          className="fixed top-[14vh] left-1/2 z-40 w-135 max-w-[calc(100vw-2rem)] -translate-x-1/2 overflow-hidden rounded-xl border bg-raised shadow-float outline-none"
        >
          <Dialog.Title className="sr-only">{title}</Dialog.Title>
          <Command label={title} shouldFilter={false} vimBindings={false} loop>
            <div className="flex items-center gap-2.5 border-b px-4">
              <Search className="text-muted" />
              <Command.Input
                value={query}
                onValueChange={setQuery}
                placeholder={placeholder}
                className="h-11 min-w-0 grow text-lg outline-none"
              />
            </div>
            <Command.List className="max-h-[min(24rem,60vh)] scroll-py-8 overflow-y-auto p-1.5">
              {sections.map((section) => (
                <Command.Group
                  key={section}
                  heading={<span className="block px-2.5 pt-2 pb-1 font-medium text-muted text-xs">{section}</span>}
                >
                  {found
                    .filter((choice) => choice.section === section)
                    .map((choice) => (
                      <Command.Item
                        key={choice.key}
                        value={choice.key}
                        onSelect={() => close(choice)}
                        className="flex h-8 cursor-pointer items-center gap-2.5 rounded-md px-2.5 data-[selected=true]:bg-hover [&>svg]:text-muted"
                      >
                        {choice.icon}
                        <span className="max-w-100 shrink-0 truncate">{choice.label}</span>
                        <span className="min-w-0 truncate text-muted text-sm">{choice.help}</span>
                        {choice.keys && <Keys keys={choice.keys} />}
                      </Command.Item>
                    ))}
                </Command.Group>
              ))}
            </Command.List>
            {!found.length && (
              <p className="px-4 pt-3 pb-6 text-center text-muted wrap-anywhere">Nothing matches “{query}”.</p>
            )}
          </Command>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
