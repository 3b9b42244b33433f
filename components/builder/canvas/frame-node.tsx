"use client";

import type { Node, NodeProps } from "@xyflow/react";
import { clsx } from "clsx";
import { Check, ChevronDown, CircleAlert, MousePointer2 } from "lucide-react";
import { memo, type ReactNode, useLayoutEffect, useRef } from "react";
import { sameJson } from "@/lib/base/json";
import { memberNames } from "@/lib/config/edit/links/link-rules";
import { isKind } from "@/lib/config/registry";
import { isError } from "@/lib/config/validate/diagnostics";
import { canvasTitle, iconOf, kindLabel } from "../../parts/appearance";
import { Button } from "../../ui/button";
import { openDrawer } from "../../ui/drawer";
import { EmptyState } from "../../ui/empty-state";
import { KindIcon } from "../../ui/kind-icon";
import { Menu, MenuItem } from "../../ui/menu";
import { Tip } from "../../ui/tip";
import { addableKinds, belongsToTeam, takes } from "../add";
import { PALETTE } from "../panels";
import { type BuilderState, canvasTeamOf, useBuilder, useBuilderStore } from "../store";
import { changeKind } from "../team-actions";
import { CHIP } from "./chip";
import { StopSummary } from "./stop-summary";

const HEADER_SLACK = 24;

type FrameData = { onHeaderWidth(width: number): void };

function KindMenu(): ReactNode {
  const store = useBuilderStore();
  const team = useBuilder(canvasTeamOf);
  return (
    <Menu
      align="start"
      trigger={
        <button type="button" aria-label={`Kind of team: ${kindLabel(team)}`} className={`${CHIP} shrink-0`}>
          {kindLabel(team)} <ChevronDown className="size-3 text-muted" />
        </button>
      }
    >
      {addableKinds(["team"]).map((kind) => (
        <MenuItem key={kind.provider} icon={<KindIcon name={kind.icon} />} onSelect={() => changeKind(store, kind)}>
          <span className="flex items-center gap-1.5 font-medium">
            {kind.label} {isKind(team, kind) && <Check aria-label="The present kind" className="text-accent-ink" />}
          </span>
          <span className="text-muted text-sm">{kind.help}</span>
        </MenuItem>
      ))}
    </Menu>
  );
}

/** The first error in the team itself. An empty team says what it needs in its own way. */
function teamError(state: BuilderState): string | undefined {
  const error = state.diagnostics.find((problem) => isError(problem) && sameJson(problem.owner, state.openTeam));
  return error && memberNames(canvasTeamOf(state)).length ? error.message : undefined;
}

const Frame = memo(function Frame({ onHeaderWidth }: FrameData): ReactNode {
  const [path, team] = [useBuilder((state) => state.openTeam), useBuilder(canvasTeamOf)];
  const title = useBuilder((state) => canvasTitle(state.document, path));
  const error = useBuilder(teamError);
  const acceptsDrop = useBuilder(
    ({ dragged }) => dragged !== null && belongsToTeam(dragged.part) && takes(team, dragged.part),
  );
  const select = useBuilder((state) => state.select);
  const header = useRef<HTMLDivElement>(null);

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
        "flex size-full flex-col rounded-2xl border bg-page/55 transition-[border-color,box-shadow]",
        acceptsDrop ? "border-accent-ink border-dashed ring-4 ring-accent/10" : "border-line-strong",
      )}
    >
      <div
        ref={header}
        data-frame-header
        className="nopan nokey pointer-events-auto flex h-11.5 shrink-0 cursor-default items-center gap-2 border-b px-3.5"
      >
        <KindIcon name={iconOf(team)} />
        <button
          type="button"
          title={title}
          onClick={() => select(path)}
          className="min-w-12 max-w-56 truncate text-left font-semibold"
        >
          {title}
        </button>
        <KindMenu />
        {error && (
          <Tip text={error}>
            <button
              type="button"
              aria-label={error}
              onClick={() => select(path)}
              className="grid size-6 shrink-0 place-items-center text-danger"
            >
              <CircleAlert />
            </button>
          </Tip>
        )}
        <StopSummary path={path} />
      </div>
      {!memberNames(team).length && (
        <EmptyState
          icon={<MousePointer2 />}
          title="Drag an agent here"
          text="Start with an Assistant from the palette. Then drop a model and tools on it."
        >
          <Button className="nopan pointer-events-auto lg:hidden" onClick={() => openDrawer(PALETTE)}>
            Open the palette
          </Button>
        </EmptyState>
      )}
    </div>
  );
});

export function FrameNode({ data }: NodeProps<Node<FrameData>>): ReactNode {
  return <Frame {...data} />;
}
