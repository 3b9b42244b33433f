"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { Component } from "@/lib/config/component";
import { isError } from "@/lib/config/diagnostics";
import { type Path, sameJson } from "@/lib/config/json";
import { iconOf, titleOf } from "../../teams/appearance";
import { KindIcon } from "../../ui/kind-icon";
import { useBuilder } from "../store";

export const CHIP =
  "nodrag inline-flex h-6 max-w-full items-center gap-1.5 rounded-md border bg-subtle px-1.5 text-sm transition";

/** A part of an agent or a team. It opens in the inspector. */
export function Chip({ component, path }: { component: Component; path: Path }): ReactNode {
  const isSelected = useBuilder((state) => sameJson(state.selection, path));
  const hasError = useBuilder((state) =>
    state.diagnostics.some((problem) => isError(problem) && sameJson(problem.owner, path)),
  );
  const select = useBuilder((state) => state.select);
  return (
    <button
      type="button"
      aria-pressed={isSelected}
      onClick={() => select(path)}
      className={clsx(
        CHIP,
        "relative min-w-0",
        isSelected ? "border-accent-ink bg-accent-soft!" : hasError ? "border-danger/40" : "hover:border-line-strong",
      )}
    >
      <KindIcon name={iconOf(component)} className={clsx("size-3", hasError ? "text-danger" : "text-muted")} />
      <span className="truncate">{titleOf(component)}</span>
    </button>
  );
}
