"use client";

import { clsx } from "clsx";
import { ArrowUpRight, Lock, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { sameJson, startsWithPath } from "@/lib/base/json";
import { asksFirst, boundPathsOf } from "@/lib/config/bindings";
import { stageInside } from "@/lib/config/edit/stage";
import { shortNameOf } from "@/lib/config/part-name";
import { typeOf } from "@/lib/config/registry";
import { isError } from "@/lib/config/validate/diagnostics";
import type { Placed } from "@/lib/config/walk";
import { iconOf } from "../../parts/appearance";
import { KindIcon } from "../../ui/kind-icon";
import { useBuilder, useBuilderStore } from "../store";
import { useDragSource } from "../use-drag-source";
import { useSelectable } from "./use-selectable";

export const CHIP =
  "nodrag nopan relative inline-flex h-6 max-w-full items-center gap-1.5 rounded-md border bg-subtle px-1.5 text-sm transition-colors";

/** A part of an agent or a team. It opens in the inspector, and can be dragged to another agent. */
export function Chip({ component, path }: Placed): ReactNode {
  const store = useBuilderStore();
  const isSelected = useBuilder((state) => sameJson(state.selection, path));
  const hasError = useBuilder((state) =>
    state.diagnostics.some((problem) => isError(problem) && startsWithPath(problem.owner, path)),
  );
  const dragging = useDragSource(() => ({ part: component, from: path }));
  const inner = stageInside({ component, path });
  const title = shortNameOf(component);
  return (
    <span className="inline-flex min-w-0 max-w-full">
      <button
        type="button"
        title={title}
        {...useSelectable(isSelected)}
        {...(typeOf(component) !== "termination" && dragging)}
        onClick={() => store.getState().select(path)}
        className={clsx(
          CHIP,
          "min-w-0",
          inner && "rounded-r-none",
          isSelected ? "border-accent-ink bg-accent-soft!" : hasError ? "border-danger/40" : "hover:border-line-strong",
        )}
      >
        <KindIcon name={iconOf(component)} className={clsx("size-3", hasError ? "text-danger" : "text-muted")} />
        <span className="truncate">{title}</span>
        {boundPathsOf(component).length > 0 && <Lock aria-label="Has bound arguments" className="size-3 text-muted" />}
        {asksFirst(component) && <ShieldCheck aria-label="Asks first" className="size-3 text-muted" />}
      </button>
      {inner && (
        <button
          type="button"
          aria-label={`Open ${title}`}
          onClick={() => store.getState().open(inner.path)}
          className={clsx(CHIP, "shrink-0 rounded-l-none border-l-0 hover:bg-hover")}
        >
          <ArrowUpRight className="size-3" />
        </button>
      )}
    </span>
  );
}
