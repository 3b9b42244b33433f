"use client";

import { Panel, useReactFlow, useViewport } from "@xyflow/react";
import { ArrowLeft, LayoutGrid, Maximize, Minus, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { parentPath } from "@/lib/config/edits";
import { Button, IconButton } from "../../ui/button";
import { useBuilder } from "../store";

export function CanvasControls({ onFit, onTidy }: { onFit(): void; onTidy(): void }): ReactNode {
  const { zoomIn, zoomOut } = useReactFlow();
  const { zoom } = useViewport();
  const openTeam = useBuilder((state) => state.openTeam);
  const open = useBuilder((state) => state.open);
  return (
    <>
      {openTeam.length > 0 && (
        <Panel position="top-left">
          <Button onClick={() => open(parentPath(openTeam))}>
            <ArrowLeft /> Outer team
          </Button>
        </Panel>
      )}
      <Panel position="bottom-left" className="flex items-center rounded-lg border bg-raised p-0.5 shadow-card">
        <IconButton label="Zoom out" onClick={() => zoomOut()}>
          <Minus />
        </IconButton>
        <span className="w-10 text-center text-muted text-sm tabular-nums">{Math.round(zoom * 100)}%</span>
        <IconButton label="Zoom in" onClick={() => zoomIn()}>
          <Plus />
        </IconButton>
        <IconButton label="Fit the team" onClick={onFit}>
          <Maximize />
        </IconButton>
        <Button variant="ghost" onClick={onTidy}>
          <LayoutGrid /> Tidy
        </Button>
      </Panel>
    </>
  );
}
