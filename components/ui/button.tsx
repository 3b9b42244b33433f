"use client";

import { clsx } from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { type ButtonVariant, buttonStyle } from "./button-style";
import { Tip } from "./tip";
import { useAction } from "./use-action";

type ButtonProps = ComponentProps<"button"> & { variant?: ButtonVariant };

/** A button with no look of its own. If `onClick` returns a promise, clicks are ignored until it has settled. */
function PlainButton({ onClick, ...props }: ComponentProps<"button">): ReactNode {
  const [run, isBusy] = useAction(onClick);
  return <button type="button" aria-busy={isBusy || undefined} onClick={run} {...props} />;
}

export function Button({ variant, className, ...props }: ButtonProps): ReactNode {
  return <PlainButton className={clsx(buttonStyle(variant), className)} {...props} />;
}

/** `label` is both its accessible name and its tooltip. */
export function IconButton({
  label,
  variant = "ghost",
  className,
  ...props
}: ButtonProps & { label: string }): ReactNode {
  return (
    <Tip text={label}>
      <PlainButton aria-label={label} className={clsx(buttonStyle(variant, "icon"), className)} {...props} />
    </Tip>
  );
}
