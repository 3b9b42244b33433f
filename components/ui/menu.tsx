"use client";

import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";

export const FLOATING_PANEL = "z-50 rounded-lg border bg-raised p-1 shadow-float outline-none";

export function Menu({
  trigger,
  align = "end",
  children,
}: {
  trigger: ReactNode;
  align?: "start" | "end";
  children: ReactNode;
}): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className={`${FLOATING_PANEL} max-h-(--radix-dropdown-menu-content-available-height) min-w-44 max-w-96 overflow-y-auto`}
        >
          {children}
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
  onSelect(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <DropdownMenu.Item
      onSelect={onSelect}
      className="flex cursor-pointer gap-2 rounded-md px-2 py-1 outline-none data-highlighted:bg-hover"
    >
      {icon && <span className="flex h-5 items-center text-muted">{icon}</span>}
      <span className="min-w-0 wrap-anywhere">{children}</span>
    </DropdownMenu.Item>
  );
}
