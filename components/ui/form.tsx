"use client";

import { clsx } from "clsx";
import { ChevronDown, Search } from "lucide-react";
import { Switch as SwitchPrimitive } from "radix-ui";
import { type ComponentProps, type ReactNode, useId } from "react";
import { useAction } from "./use-action";

const CONTROL =
  "w-full rounded-md border bg-raised px-2.5 outline-none transition focus:border-accent-ink focus:ring-2 focus:ring-accent/15 aria-invalid:border-danger";

/**
 * If `onSubmit` returns a promise, the form is not sent again until it has settled. It is a POST, so that a key never
 * lands in the address if the form is sent before the page's script has loaded.
 */
export function Form({ onSubmit, ...props }: ComponentProps<"form">): ReactNode {
  const [run, isBusy] = useAction(onSubmit);
  return (
    <form
      method="post"
      aria-busy={isBusy || undefined}
      onSubmit={(event) => {
        event.preventDefault();
        run(event);
      }}
      {...props}
    />
  );
}

export function Input({ className, ...props }: ComponentProps<"input">): ReactNode {
  return <input autoComplete="off" spellCheck={false} className={clsx(CONTROL, "h-8", className)} {...props} />;
}

/** It belongs in a `relative` box, in which its icon is placed. */
export function SearchInput({ className, ...props }: ComponentProps<"input">): ReactNode {
  return (
    <>
      <Search className="pointer-events-none absolute top-2.25 left-2.5 text-muted" />
      <Input placeholder="Search" className={clsx("pl-8", className)} {...props} />
    </>
  );
}

export function TextArea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return (
    <textarea
      className={clsx(CONTROL, "field-sizing-content block max-h-96 resize-none py-1.5", className)}
      {...props}
    />
  );
}

export function Select({ className, ...props }: ComponentProps<"select">): ReactNode {
  return (
    <div className={clsx("relative", className)}>
      <select className={clsx(CONTROL, "h-8 appearance-none truncate pr-7 disabled:opacity-50")} {...props} />
      <ChevronDown className="pointer-events-none absolute top-2.25 right-2.25 text-muted" />
    </div>
  );
}

export function Switch(props: SwitchPrimitive.SwitchProps): ReactNode {
  return (
    <SwitchPrimitive.Root
      className="h-4.5 w-8 shrink-0 rounded-full bg-line-strong p-0.5 transition data-[state=checked]:bg-accent"
      {...props}
    >
      <SwitchPrimitive.Thumb className="block size-3.5 rounded-full bg-white shadow-card transition data-[state=checked]:translate-x-3.5" />
    </SwitchPrimitive.Root>
  );
}

/** What ties a control to its label, help and error. */
export interface ControlProps {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

interface LabelledProps {
  label: string;
  help?: string | undefined;
  /** Shown under the control, and read out with it. */
  problems?: ReactNode;
  isInvalid?: boolean;
  /** Puts the control beside the label, as for a switch. */
  inline?: boolean;
  /** Leaves the label to screen readers. */
  hidesLabel?: boolean;
  children(control: ControlProps): ReactNode;
}

export function Labelled({
  label,
  help,
  problems,
  isInvalid = false,
  inline,
  hidesLabel,
  children,
}: LabelledProps): ReactNode {
  const id = useId();
  return (
    <div className="relative">
      <div className={inline ? "flex items-center justify-between gap-3" : "grid grid-cols-1 gap-1.5"}>
        <label htmlFor={id} className={hidesLabel ? "sr-only" : "font-medium wrap-anywhere"}>
          {label}
        </label>
        {children({ id, "aria-describedby": `${id}-notes`, "aria-invalid": isInvalid })}
      </div>
      <div id={`${id}-notes`} className="*:mt-1">
        {help && <p className="text-muted text-sm wrap-anywhere">{help}</p>}
        {problems}
      </div>
    </div>
  );
}
