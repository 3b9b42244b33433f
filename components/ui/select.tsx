import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { CONTROL } from "./form";

/** The browser's own list of choices, framed like the other controls. */
export function Select({ className, ...props }: ComponentProps<"select">): ReactNode {
  return (
    <div className={clsx("relative min-w-0 grow", className)}>
      <select className={`${CONTROL} h-8 appearance-none truncate pr-7 disabled:opacity-50`} {...props} />
      <ChevronDown className="pointer-events-none absolute top-2.25 right-2 text-muted" />
    </div>
  );
}
