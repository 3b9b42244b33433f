"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { sameJson, textOf } from "@/lib/base/json";
import { participantName } from "@/lib/config/component";
import { typeOf } from "@/lib/config/registry";
import type { Placed } from "@/lib/config/walk";
import { useAppearances } from "../../conversation/use-appearances";
import { formatCount } from "../../ui/format";
import { useBuilder } from "../store";
import { Chip } from "./chip";

/** The agent of which each item gets a copy. */
function CopiedAgent({ agent: { component, path }, parts }: { agent: Placed; parts: Placed[] }): ReactNode {
  const select = useBuilder((state) => state.select);
  const isSelected = useBuilder((state) => sameJson(state.selection, path));
  const name = participantName(component);
  const { color } = useAppearances()(name);
  return (
    <div
      className={clsx(
        "nodrag relative grid grid-cols-1 gap-1.5 rounded-lg border bg-subtle p-2 text-sm",
        isSelected && "border-accent-ink",
      )}
    >
      <button type="button" onClick={() => select(path)} className="flex min-w-0 items-center gap-2">
        <span className="size-2 shrink-0 rounded-full" style={{ background: color }} />
        <span className="truncate font-medium">{name}</span>
      </button>
      {parts.length > 0 && (
        <div className="flex flex-wrap gap-1">
          {parts.map((part) => (
            <Chip key={String(part.path)} {...part} />
          ))}
        </div>
      )}
    </div>
  );
}

interface ForEachBodyProps {
  forEach: Placed;
  member: Placed | undefined;
  /** The member's model, tools and memory. */
  parts: Placed[];
  /** What a card shows of a team that it holds. */
  children: ReactNode;
}

/** The list that a for-each works through, and who does each item. An agent or a team can be dropped on the latter. */
export function ForEachBody({ forEach, member, parts, children }: ForEachBodyProps): ReactNode {
  const { items } = forEach.component.config;
  return (
    <>
      <p className="truncate text-muted text-sm">
        For each of{" "}
        {Array.isArray(items) ? (
          formatCount(items.length, "item")
        ) : (
          <span className="font-mono text-ink">{textOf(items) ?? "…"}</span>
        )}
      </p>
      <div data-member-slot className="relative grid grid-cols-1">
        {!member && <p className="rounded-lg border border-dashed p-2 text-muted text-sm">Drop an agent or a team</p>}
        {member && (typeOf(member.component) === "team" ? children : <CopiedAgent agent={member} parts={parts} />)}
      </div>
    </>
  );
}
