"use client";

import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";
import { buttonStyle } from "./button-style";

interface DialogProps {
  title: string;
  description: string;
  isWide?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, description, isWide, onClose, children }: DialogProps): ReactNode {
  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay data-modal className="fixed inset-0 z-40 bg-black/40" />
        <Primitive.Content
          className={`fixed top-[12vh] left-1/2 z-40 max-h-[80vh] ${isWide ? "w-165" : "w-115"} max-w-[calc(100vw-2rem)] -translate-x-1/2 overflow-y-auto rounded-xl border bg-raised p-5 shadow-float outline-none`}
        >
          <Primitive.Title className="pr-8 font-semibold text-[15px] wrap-anywhere">{title}</Primitive.Title>
          <Primitive.Description className="mt-1 mb-4 text-muted wrap-anywhere">{description}</Primitive.Description>
          {children}
          <Primitive.Close aria-label="Close" className={`${buttonStyle("ghost", "icon")} absolute top-4 right-4`}>
            <X />
          </Primitive.Close>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }): ReactNode {
  return <div className="mt-5 flex justify-end gap-2">{children}</div>;
}

/** For what cannot be undone. */
export function ConfirmDelete({
  onDelete,
  ...dialog
}: Omit<DialogProps, "children"> & { onDelete(): void }): ReactNode {
  return (
    <Dialog {...dialog}>
      <DialogActions>
        <Button onClick={dialog.onClose}>Cancel</Button>
        <Button variant="danger" onClick={onDelete}>
          Delete
        </Button>
      </DialogActions>
    </Dialog>
  );
}
