"use client";

import { Handle, Position } from "@xyflow/react";
import { clsx } from "clsx";
import { LoaderCircle, Plus } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { Component } from "@/lib/config/component";
import { whyNotLink } from "@/lib/config/edit/links";
import { toneStyle } from "../../ui/avatar";
import { belongsToTeam, takes } from "../add";
import { type BuilderState, canvasTeamOf, useBuilder, useBuilderStore } from "../store";

/** What every card is told by the canvas. */
export type CardFacts = {
  name: string;
  isSpeaking: boolean;
  canLink: boolean;
};

/** The whole card answers to its title's button, under the chips. */
export const CARD_TITLE =
  "min-w-0 truncate font-semibold outline-none after:absolute after:inset-0 after:cursor-grab after:rounded-xl after:outline-accent-ink focus-visible:after:outline-2";

export function Speaking(): ReactNode {
  return <LoaderCircle aria-label="Its turn" className="ml-auto animate-spin text-tone" />;
}

/** While something is dragged or a link is drawn: whether it can end on this card. */
function welcomeOf(state: BuilderState, name: string, owner: Component | undefined): "lit" | "dim" | undefined {
  const { dragged, linkingFrom } = state;
  if (linkingFrom !== null) {
    const isRefused = whyNotLink(canvasTeamOf(state), linkingFrom, name) !== undefined;
    return linkingFrom === name ? undefined : isRefused ? "dim" : "lit";
  }
  if (!dragged || belongsToTeam(dragged.part)) return undefined;
  return owner && takes(owner, dragged.part) ? "lit" : "dim";
}

type CardShellProps = ComponentProps<"div"> & {
  facts: CardFacts;
  color: string;
  /** What a part that is dropped here goes to. */
  owner?: Component | undefined;
  isSelected?: boolean;
};

export function CardShell({
  facts,
  color,
  owner,
  isSelected,
  className,
  children,
  ...props
}: CardShellProps): ReactNode {
  const store = useBuilderStore();
  const { name, isSpeaking, canLink } = facts;
  const welcome = useBuilder((state) => welcomeOf(state, name, owner));
  return (
    <div
      {...props}
      data-welcome={welcome}
      style={toneStyle(color)}
      className={clsx(
        "group relative grid grid-cols-1 gap-2 rounded-xl border bg-raised p-3 shadow-card transition-[border-color,box-shadow,opacity]",
        welcome === "dim" && "opacity-55",
        welcome === "lit"
          ? "border-accent-ink border-dashed ring-4 ring-accent/15"
          : isSpeaking
            ? "border-tone ring-4 ring-tone/20"
            : isSelected
              ? "border-accent-ink ring-3 ring-accent/15"
              : "border-line-strong/70 hover:border-faint",
        className,
      )}
    >
      {children}
      {/* React Flow draws an edge only between handles. Ours find their own ends, so this one stays unseen. */}
      <Handle type="target" position={Position.Left} isConnectable={false} className="invisible" />
      <Handle
        type="source"
        position={Position.Right}
        isConnectable={canLink}
        isConnectableEnd={false}
        title="Drag to connect"
        onClick={() => store.setState({ overlay: { kind: "connect", from: name } })}
        className={clsx(
          "grid size-4.5 place-items-center rounded-full border border-accent-ink bg-raised text-accent-ink transition-opacity after:absolute after:-inset-2 hover:bg-accent hover:text-white",
          !canLink && "invisible",
          isSelected
            ? "pointer-coarse:size-7 pointer-coarse:after:-inset-5"
            : "opacity-0 group-hover:opacity-100 group-data-unlinked/canvas:opacity-100",
        )}
      >
        <Plus className="size-3" />
      </Handle>
    </div>
  );
}
