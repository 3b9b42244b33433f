import { clsx } from "clsx";

const VARIANTS = {
  primary: "bg-accent text-white hover:brightness-110",
  secondary: "border bg-raised shadow-card hover:bg-subtle",
  ghost: "text-muted hover:bg-hover hover:text-ink",
  danger: "border border-danger/30 bg-danger-soft text-danger hover:border-danger/60",
};

export type ButtonVariant = keyof typeof VARIANTS;

/** For links that look like buttons, too. */
export function buttonStyle(variant: ButtonVariant = "secondary", shape: "text" | "icon" = "text"): string {
  return clsx(
    "inline-flex h-7 shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-md font-medium transition",
    "disabled:pointer-events-none disabled:opacity-40 aria-busy:cursor-progress aria-busy:opacity-60",
    shape === "icon" ? "w-7" : "px-2.5",
    VARIANTS[variant],
  );
}
