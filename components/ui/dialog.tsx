"use client";

import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { type ReactNode, useEffect, useState } from "react";
import { create } from "zustand";
import type { Failure } from "@/lib/base/errors";
import { Button } from "./button";
import { buttonStyle } from "./button-style";
import { Callout } from "./callout";
import { Form } from "./form";
import { useAction } from "./use-action";
import { mayLeave, UnsavedContext, type UnsavedFields, useLeaveGuard } from "./use-leave-guard";

interface DialogProps {
  title: string;
  description: string;
  isWide?: boolean;
  /** It holds something that closing it would lose. A component inside it calls `useLeaveGuard` instead. */
  isUnsaved?: boolean;
  onClose(): void;
  children: ReactNode;
}

const useOpenDialogs = create(() => ({ count: 0 }));

export function useHasOpenDialog(): boolean {
  return useOpenDialogs(({ count }) => count > 0);
}

function countAsOpen(): () => void {
  useOpenDialogs.setState(({ count }) => ({ count: count + 1 }));
  return () => useOpenDialogs.setState(({ count }) => ({ count: count - 1 }));
}

/** Where the user is, if they are using the keyboard. */
function keyboardFocus(): HTMLElement | null {
  return globalThis.document?.querySelector<HTMLElement>(":focus-visible");
}

/** Open for as long as it is rendered. Escape, Close and a click outside ask first if something in it is unsaved. */
export function Dialog({ title, description, isWide, isUnsaved = false, onClose, children }: DialogProps): ReactNode {
  const [unsaved] = useState<UnsavedFields>(() => new Set());
  const [opener] = useState(keyboardFocus);
  useLeaveGuard(isUnsaved, unsaved);
  useEffect(countAsOpen, []);
  const dismiss = (): unknown => mayLeave(unsaved) && onClose();
  return (
    <Primitive.Root open onOpenChange={dismiss}>
      <Primitive.Portal>
        <Primitive.Overlay data-modal onClick={dismiss} className="fixed inset-0 z-40 bg-black/40" />
        <Primitive.Content
          // A press outside may be the second of the double click that opened it, so the overlay waits for a click.
          onInteractOutside={(event) => event.preventDefault()}
          onCloseAutoFocus={() => document.activeElement === document.body && opener?.focus()}
          className={`fixed top-[12vh] left-1/2 z-40 max-h-[80vh] ${isWide ? "w-165" : "w-115"} max-w-[calc(100vw-2rem)] -translate-x-1/2 overflow-y-auto rounded-xl border bg-raised p-5 shadow-float outline-none`}
        >
          <Primitive.Title className="pr-8 font-semibold text-[15px] wrap-anywhere">{title}</Primitive.Title>
          <Primitive.Description className="mt-1 mb-4 text-muted wrap-anywhere">{description}</Primitive.Description>
          <UnsavedContext value={unsaved}>{children}</UnsavedContext>
          <Primitive.Close aria-label="Close" className={`${buttonStyle("ghost", "icon")} absolute top-4 right-4`}>
            <X />
          </Primitive.Close>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }): ReactNode {
  return <div className="mt-5 flex flex-wrap justify-end gap-2">{children}</div>;
}

type Nothing = ReturnType<() => void>;

interface ConfirmProps extends Omit<DialogProps, "children"> {
  action?: string;
  /** If it answers with a failure, that is shown, and the user can try again. The caller closes the dialog. */
  onConfirm(): Promise<Failure | Nothing> | Nothing;
}

/** For what cannot be undone. */
export function ConfirmDialog({ action = "Delete", onConfirm, ...dialog }: ConfirmProps): ReactNode {
  const [failure, setFailure] = useState<Failure>();
  return (
    <Dialog {...dialog}>
      {failure && <Callout tone="error">{failure.message}</Callout>}
      <DialogActions>
        <Button onClick={dialog.onClose}>Cancel</Button>
        <Button variant="danger" onClick={async () => setFailure((await onConfirm()) ?? undefined)}>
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
  const { isUnsaved, onClose } = dialog;
  const [failure, setFailure] = useState<Failure>();
  const [isTyped, setIsTyped] = useState(false);
  const [submit, isBusy] = useAction(async () => {
    const error = await onSubmit();
    if (error) setFailure(error);
    else onClose();
  });

  return (
    <Dialog {...dialog} isUnsaved={isTyped || isUnsaved}>
      <Form onSubmit={submit} onInput={() => setIsTyped(true)}>
        <div className="grid grid-cols-1 gap-3">
          {children}
          {failure && <Callout tone="error">{failure.message}</Callout>}
        </div>
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={isBusy || isIncomplete}>
            {action}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
