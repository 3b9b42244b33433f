"use client";

import { clsx } from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { type ButtonVariant, buttonStyle } from "./button-style";
import { Tip } from "./tip";

type ButtonProps = ComponentProps<"button"> & { variant?: ButtonVariant };

export function Button({ variant, className, ...props }: ButtonProps): ReactNode {
  return <button type="button" className={clsx(buttonStyle(variant), className)} {...props} />;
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
      <button type="button" aria-label={label} className={clsx(buttonStyle(variant, "icon"), className)} {...props} />
    </Tip>
  );
}
