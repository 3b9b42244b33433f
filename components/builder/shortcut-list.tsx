"use client";

import type { ReactNode } from "react";
import { Dialog } from "../ui/dialog";
import { ALL_COMMANDS } from "./commands";
import { keysText } from "./keys";

const GESTURES = [
  ["Move through cards, parts and links", "Tab"],
  ["Move the selected cards", "Arrows"],
  ["Add a card to the selection", "Shift+click"],
  ["Select the cards in an area", "Shift+drag"],
  ["Copy a model, tool or memory", "Alt+drag"],
  ["Back from the settings to the canvas", "Escape"],
  ["Save now", "Mod+S"],
] as const;

export function Keys({ keys }: { keys: string }): ReactNode {
  return (
    <kbd className="ml-auto shrink-0 rounded border bg-subtle px-1.5 font-sans text-muted text-xs leading-4.5">
      {keysText(keys)}
    </kbd>
  );
}

export function ShortcutList({ onClose }: { onClose(): void }): ReactNode {
  const rows = [...ALL_COMMANDS.map(({ label, keys: [first = ""] }) => [label, first] as const), ...GESTURES];
  return (
    <Dialog
      title="Keyboard shortcuts"
      description="Single keys work while you are not in a field."
      onClose={onClose}
      isWide
    >
      <ul className="columns-2 gap-10">
        {rows.map(([label, keys]) => (
          <li key={label} className="flex h-7 items-center gap-3">
            {label} <Keys keys={keys} />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
