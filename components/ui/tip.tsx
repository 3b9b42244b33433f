"use client";

import { Tooltip } from "radix-ui";
import type { FocusEvent, ReactNode } from "react";

/** Focus that a closing drawer or dialog hands back after a tap shows no tip, since no pointer would leave to hide it. */
function openOnlyForKeyboard(event: FocusEvent): void {
  if (!event.target.matches(":focus-visible")) event.preventDefault();
}

export function Tip({ text, side, children }: { text: ReactNode; side?: "right"; children: ReactNode }): ReactNode {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger asChild onFocus={openOnlyForKeyboard}>
        {children}
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content
          side={side}
          sideOffset={6}
          collisionPadding={8}
          className="pointer-events-none z-50 max-w-64 rounded-md bg-ink px-2 py-1 text-page text-sm"
        >
          {text}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}
