import { clsx } from "clsx";
import type { ComponentProps, ReactNode } from "react";

/** A named part of the page that scrolls, by keyboard too, whether or not it holds a control. */
export function ScrollRegion({ label, className, ...props }: ComponentProps<"section"> & { label: string }): ReactNode {
  const style = clsx("overflow-y-auto -outline-offset-2", className);
  // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll only what has the focus
  return <section aria-label={label} tabIndex={0} className={style} {...props} />;
}
