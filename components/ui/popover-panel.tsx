import { Popover } from "radix-ui";
import type { ReactNode } from "react";
import { FLOATING_PANEL } from "./menu";

export function PopoverPanel({ className = "", ...props }: Popover.PopoverContentProps): ReactNode {
  return (
    <Popover.Portal>
      <Popover.Content
        align="end"
        sideOffset={4}
        collisionPadding={8}
        className={`${FLOATING_PANEL} ${className}`}
        {...props}
      />
    </Popover.Portal>
  );
}
