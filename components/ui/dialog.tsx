"use client";

import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { type FormEvent, type ReactNode, useState, useTransition } from "react";
import type { Failure } from "@/lib/base/errors";
import { Button } from "./button";
import { buttonStyle } from "./button-style";
import { Callout } from "./callout";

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

interface ConfirmProps extends Omit<DialogProps, "children"> {
  action?: string;
  onConfirm(): void;
}

/** For what cannot be undone. */
export function ConfirmDialog({ action = "Delete", onConfirm, ...dialog }: ConfirmProps): ReactNode {
  return (
    <Dialog {...dialog}>
      <DialogActions>
        <Button onClick={dialog.onClose}>Cancel</Button>
        <Button variant="danger" onClick={onConfirm}>
          {action}
        </Button>
      </DialogActions>
    </Dialog>
  );
}

interface FormDialogProps extends DialogProps {
  action?: string;
  isIncomplete?: boolean;
  /** A failure is shown under the fields. Without one, the dialog closes. */
  onSubmit(): Promise<Failure | undefined>;
}

export function FormDialog({
  action = "Save",
  isIncomplete,
  onSubmit,
  children,
  ...dialog
}: FormDialogProps): ReactNode {
  const [failure, setFailure] = useState<Failure>();
  const [isBusy, startWork] = useTransition();

  function submit(event: FormEvent): void {
    event.preventDefault();
    startWork(async () => {
      const error = await onSubmit();
      if (error) setFailure(error);
      else dialog.onClose();
    });
  }

  return (
    <Dialog {...dialog}>
      <form onSubmit={submit}>
        <div className="grid grid-cols-1 gap-3">
          {children}
          {failure && <Callout tone="error">{failure.message}</Callout>}
        </div>
        <DialogActions>
          <Button onClick={dialog.onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isBusy || isIncomplete}>
            {action}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
