"use client";

import { Handle, type Node, type NodeProps, Position } from "@xyflow/react";
import { clsx } from "clsx";
import { LoaderCircle } from "lucide-react";
import { memo, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { type Component, participantName, textOf } from "@/lib/config/component";
import { isError } from "@/lib/config/diagnostics";
import { slotFor } from "@/lib/config/edits";
import { type Path, sameJson, startsWithPath } from "@/lib/config/json";
import { unboundedContext } from "@/lib/config/kinds/contexts";
import { isKind, typeOf } from "@/lib/config/registry";
import { childrenOf, type Placed } from "@/lib/config/walk";
import { isSpeaking } from "../../playground/run-state";
import { useConversation } from "../../playground/store";
import { iconOf, PERSON } from "../../teams/appearance";
import { useCast } from "../../teams/use-cast";
import { Avatar, toneStyle } from "../../ui/avatar";
import { belongsToTeam } from "../add";
import { ProblemLine } from "../problems";
import { useBuilder } from "../store";
import { CHIP, Chip } from "./chip";
import { CARD } from "./layout";

/** React Flow draws an edge only between handles. Ours find their own ends, so these stay unseen. */
function Anchors(): ReactNode {
  return (
    <>
      <Handle type="target" position={Position.Left} className="invisible" />
      <Handle type="source" position={Position.Right} className="invisible" />
    </>
  );
}

/** The model first. A static workbench shows as its tools, and the default history not at all. */
function partsOf(component: Component, path: Path): Placed[] {
  const parts = childrenOf(component, path).flatMap((part) => {
    if (isKind(part.component, unboundedContext) || typeOf(part.component) === "termination") return [];
    return typeOf(part.component) === "workbench" && slotFor(part.component, "tool")
      ? childrenOf(part.component, part.path)
      : [part];
  });
  return parts.sort(
    (left, right) => Number(typeOf(right.component) === "model") - Number(typeOf(left.component) === "model"),
  );
}

function MemberCard({ component, path }: { component: Component; path: Path }): ReactNode {
  const name = participantName(component);
  const { color } = useCast()(name);
  const isSelected = useBuilder((state) => sameJson(state.selection, path));
  const acceptsDrop = useBuilder(
    ({ dragged }) =>
      dragged !== null && !belongsToTeam(dragged) && slotFor(component, typeOf(dragged) ?? "tool") !== undefined,
  );
  const problems = useBuilder(
    useShallow((state) => state.diagnostics.filter((problem) => startsWithPath(problem.path, path))),
  );
  const [select, open] = [useBuilder((state) => state.select), useBuilder((state) => state.open)];
  const isActive = useConversation((state) => isSpeaking(state.runs, name));
  const parts = partsOf(component, path);
  const problem = problems.find(isError) ?? problems[0];
  const description = textOf(component.config.description);

  return (
    <div
      style={{ width: CARD.width, ...toneStyle(color) }}
      className={clsx(
        "pointer-events-auto relative grid grid-cols-1 gap-2 rounded-xl border bg-raised p-3 shadow-card transition-[border-color,box-shadow]",
        acceptsDrop
          ? "border-accent-ink border-dashed ring-4 ring-accent/15"
          : isActive
            ? "border-tone ring-4 ring-tone/20"
            : isSelected
              ? "border-accent-ink ring-3 ring-accent/15"
              : "hover:border-line-strong",
      )}
    >
      <div className="flex items-center gap-2">
        <Avatar icon={iconOf(component)} color={color} />
        <button
          type="button"
          aria-pressed={isSelected}
          onClick={() => select(path)}
          className="min-w-0 truncate font-semibold outline-none after:absolute after:inset-0 after:rounded-xl after:outline-accent-ink focus-visible:after:outline-2"
        >
          {name}
        </button>
        {isActive && <LoaderCircle aria-label="Its turn" className="ml-auto animate-spin text-tone" />}
        {typeOf(component) === "team" && (
          <button
            type="button"
            aria-label={`Open ${name}`}
            onClick={() => open(path)}
            className={`${CHIP} relative ml-auto`}
          >
            Open
          </button>
        )}
      </div>
      {description && <p className="line-clamp-2 text-muted text-sm wrap-anywhere">{description}</p>}
      {parts.length > 0 && (
        <div className="flex flex-wrap gap-1">
          {parts.map((part) => (
            <Chip key={String(part.path)} component={part.component} path={part.path} />
          ))}
        </div>
      )}
      {problem && <ProblemLine problem={problem} clamp />}
      <Anchors />
    </div>
  );
}

const StableCard = memo(
  MemberCard,
  (before, after) => before.component === after.component && sameJson(before.path, after.path),
);

export function MemberNode({ data }: NodeProps<Node<{ component: Component; path: Path }>>): ReactNode {
  return <StableCard component={data.component} path={data.path} />;
}

export function OutsiderNode({ data }: NodeProps<Node<{ name: string }>>): ReactNode {
  return (
    <div className="flex max-w-60 items-center gap-2 rounded-xl border border-line-strong border-dashed bg-raised py-3 pr-5 pl-3 font-semibold">
      <Avatar {...PERSON} />
      <span className="truncate">{data.name === "user" ? "You" : data.name}</span>
      <Anchors />
    </div>
  );
}
