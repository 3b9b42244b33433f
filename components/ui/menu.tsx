"use client";

import { DropdownMenu } from "radix-ui";
import { createContext, type ReactNode, useContext } from "react";
import { useAction } from "./use-action";

export const FLOATING_PANEL = "z-50 rounded-lg border bg-raised p-1 shadow-float outline-none";

type Action = () => unknown;

/** The menu keeps track of its items' work, because an item is gone once it has been chosen. */
const ActionContext = createContext<[run: (action: Action) => void, isBusy: boolean]>([(action) => action(), false]);

/** While the promise that an item's `onSelect` returned is pending, the items are disabled. */
export function Menu({
  trigger,
  align = "end",
  onClosed,
  children,
}: {
  trigger: ReactNode;
  align?: "start" | "end";
  /** Called as the focus goes back to the trigger. */
  onClosed?: () => void;
  children: ReactNode;
}): ReactNode {
  const work = useAction((action: Action) => action());
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          onCloseAutoFocus={() => onClosed?.()}
          sideOffset={4}
          collisionPadding={8}
          className={`${FLOATING_PANEL} max-h-(--radix-dropdown-menu-content-available-height) min-w-44 max-w-[min(24rem,100vw-1rem)] overflow-y-auto`}
        >
          <ActionContext value={work}>{children}</ActionContext>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function MenuItem({
  icon,
  onSelect,
  children,
}: {
  icon?: ReactNode;
  onSelect(): unknown;
  children: ReactNode;
}): ReactNode {
  const [run, isBusy] = useContext(ActionContext);
  return (
    <DropdownMenu.Item
      disabled={isBusy}
      onSelect={() => run(onSelect)}
      className="flex cursor-pointer gap-2 rounded-md px-2 py-1 outline-none data-disabled:opacity-40 data-highlighted:bg-hover"
    >
      {icon && <span className="flex h-5 items-center text-muted">{icon}</span>}
      <span className="min-w-0 wrap-anywhere">{children}</span>
    </DropdownMenu.Item>
  );
}
