"use client";

import type { Node, NodeProps } from "@xyflow/react";
import { clsx } from "clsx";
import { ChevronDown, MousePointer2, TriangleAlert } from "lucide-react";
import { Fragment, type ReactNode, useLayoutEffect, useRef } from "react";
import { participantName, teamName } from "@/lib/config/component";
import { type Path, sameJson } from "@/lib/config/json";
import { allCondition } from "@/lib/config/kinds/conditions";
import { TURN_CAP } from "@/lib/config/kinds/teams";
import { changeTeamKind } from "@/lib/config/rearrange";
import { isKind, typeOf } from "@/lib/config/registry";
import { childrenOf, componentAt, type Placed } from "@/lib/config/walk";
import { iconOf, kindLabel } from "../../teams/appearance";
import { EmptyState } from "../../ui/empty-state";
import { formatCount } from "../../ui/format";
import { KindIcon } from "../../ui/kind-icon";
import { Menu, MenuItem } from "../../ui/menu";
import { addableKinds, belongsToTeam } from "../add";
import { useBuilder } from "../store";
import { CHIP, Chip } from "./chip";

const HEADER_SLACK = 24;

/** A tree of stop conditions, written out as a sentence. */
function Conditions({ component, path, isNested }: Placed & { isNested?: boolean }): ReactNode {
  const children = childrenOf(component, path);
  if (!children.length) return <Chip component={component} path={path} />;
  const inBrackets = isNested && children.length > 1;
  return (
    <>
      {inBrackets && "("}
      {children.map((child, index) => (
        <Fragment key={String(child.path)}>
          {index > 0 && <span>{isKind(component, allCondition) ? "and" : "or"}</span>}
          <Conditions {...child} isNested />
        </Fragment>
      ))}
      {inBrackets && ")"}
    </>
  );
}

function StopSummary({ path }: { path: Path }): ReactNode {
  const team = useBuilder((state) => componentAt(state.document, path) ?? state.document);
  const isCapped = useBuilder((state) =>
    state.diagnostics.some(
      (problem) => problem.severity === "warning" && sameJson(problem.path, [...path, "config", "max_turns"]),
    ),
  );
  const select = useBuilder((state) => state.select);
  const condition = childrenOf(team, path).find((child) => child.path.at(-1) === "termination_condition");
  const turns = Number(team.config.max_turns) || (isCapped ? TURN_CAP : 0);
  if (!condition && !turns) return null;
  return (
    <div className="ml-auto flex min-w-0 items-center gap-1.5 text-sm [&>span]:shrink-0 [&>span]:text-muted">
      <span>{condition ? "Stops when" : "Stops after"}</span>
      {condition && <Conditions {...condition} />}
      {condition && turns > 0 && <span>or</span>}
      {turns > 0 && (
        <button
          type="button"
          onClick={() => select(path)}
          className={clsx(CHIP, "shrink-0", isCapped && "text-warning")}
        >
          {isCapped && <TriangleAlert className="size-3" />}
          {formatCount(turns, "turn")}
        </button>
      )}
    </div>
  );
}

export function FrameNode({
  data,
}: NodeProps<Node<{ isEmpty: boolean; onHeaderWidth(width: number): void }>>): ReactNode {
  const path = useBuilder((state) => state.openTeam);
  const team = useBuilder((state) => componentAt(state.document, path) ?? state.document);
  const acceptsDrop = useBuilder(({ dragged }) => dragged !== null && belongsToTeam(dragged));
  const [select, edit] = [useBuilder((state) => state.select), useBuilder((state) => state.edit)];
  const model = childrenOf(team, path).find(({ component }) => typeOf(component) === "model");
  const header = useRef<HTMLDivElement>(null);
  const { onHeaderWidth } = data;

  // The frame grows until its header fits, so the header is measured for a moment at its natural width.
  useLayoutEffect(() => {
    const element = header.current;
    if (!element || !team) return;
    const measure = (): void => {
      element.style.width = "max-content";
      const width = element.offsetWidth;
      element.style.width = "";
      if (width) onHeaderWidth(width + HEADER_SLACK);
    };
    measure();
    void document.fonts.ready.then(measure);
  }, [team, onHeaderWidth]);

  return (
    <div
      className={clsx(
        "flex size-full flex-col rounded-2xl border bg-page/55 transition",
        acceptsDrop ? "border-accent-ink border-dashed ring-4 ring-accent/10" : "border-line-strong",
      )}
    >
      <div
        ref={header}
        className="nopan pointer-events-auto flex h-11.5 shrink-0 cursor-default items-center gap-2 border-b px-3.5"
      >
        <KindIcon name={iconOf(team)} />
        <button
          type="button"
          onClick={() => select(path)}
          className="min-w-12 max-w-56 truncate text-left font-semibold"
        >
          {path.length ? participantName(team) : teamName(team)}
        </button>
        <Menu
          align="start"
          trigger={
            <button type="button" aria-label={`Kind of team: ${kindLabel(team)}`} className={`${CHIP} shrink-0`}>
              {kindLabel(team)} <ChevronDown className="size-3 text-muted" />
            </button>
          }
        >
          {addableKinds(["team"]).map((kind) => (
            <MenuItem
              key={kind.provider}
              icon={<KindIcon name={kind.icon} />}
              onSelect={() => isKind(team, kind) || edit((document) => changeTeamKind(document, path, kind))}
            >
              <span className="block font-medium">{kind.label}</span>
              <span className="text-muted text-sm">{kind.help}</span>
            </MenuItem>
          ))}
        </Menu>
        {model && <Chip component={model.component} path={model.path} />}
        <StopSummary path={path} />
      </div>
      {data.isEmpty && (
        <EmptyState
          icon={<MousePointer2 />}
          title="Drag an agent here"
          text="Start with an Assistant from the palette. Then drop a model and tools on it."
        />
      )}
    </div>
  );
}
