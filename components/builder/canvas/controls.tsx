"use client";

import { MiniMap, type Node, Panel, useReactFlow, useViewport } from "@xyflow/react";
import { clsx } from "clsx";
import { ChevronRight, Map as MapIcon, Minus, Plus, SquarePlus } from "lucide-react";
import { Fragment, memo, type ReactNode, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { stagesDownTo } from "@/lib/config/edit/stage";
import { canvasTitle } from "../../parts/appearance";
import { Button, IconButton } from "../../ui/button";
import { DrawerButton, openDrawer } from "../../ui/drawer";
import { CommandButton } from "../command-button";
import { COMMANDS, type Command, isOffered } from "../commands";
import { PALETTE, SETTINGS } from "../panels";
import { hasSelection, useBuilder, useBuilderStore } from "../store";
import { FRAME_ID } from "./flow-elements";

const BAR = "m-3! flex items-center rounded-lg border bg-raised p-0.5 shadow-card";
const ON_SELECTION: Command[] = [COMMANDS.open, COMMANDS.connect, COMMANDS.start, COMMANDS.duplicate, COMMANDS.remove];
const MINIMAP_SIZE = { width: 156, height: 104 };

function Breadcrumb(): ReactNode {
  const [document, openTeam] = [useBuilder((state) => state.document), useBuilder((state) => state.openTeam)];
  const open = useBuilder((state) => state.open);
  if (!openTeam.length) return null;
  return (
    <Panel
      position="top-left"
      className={`${BAR} max-w-[calc(100%-1.5rem)] @max-xl:mt-14! @xl:max-w-[calc(100%-17rem)]`}
    >
      <nav aria-label="Nested teams" className="flex min-w-0 items-center">
        {stagesDownTo(document, openTeam).map((path) => (
          <Fragment key={String(path)}>
            {path.length > 0 && <ChevronRight className="text-faint" />}
            <Button
              variant="ghost"
              aria-current={path === openTeam && "location"}
              className="min-w-8 max-w-44 shrink! aria-[current=location]:text-ink"
              onClick={() => open(path)}
            >
              <span className="truncate">{canvasTitle(document, path)}</span>
            </Button>
          </Fragment>
        ))}
      </nav>
    </Panel>
  );
}

function SelectionBar(): ReactNode {
  const commands = useBuilder(
    useShallow((state) => ON_SELECTION.filter((command) => hasSelection(state) && isOffered(command, state))),
  );
  return (
    <Panel
      position="top-right"
      role="group"
      aria-label="Selection"
      className={clsx(BAR, !commands.length && "md:hidden")}
    >
      {commands.map((command) => (
        <CommandButton key={command.label} command={command} />
      ))}
      <Button variant="ghost" className="md:hidden" onClick={() => openDrawer(SETTINGS)}>
        <COMMANDS.settings.icon /> {SETTINGS.label}
      </Button>
    </Panel>
  );
}

function Zoom({ onZoom }: { onZoom(): void }): ReactNode {
  const { zoomTo } = useReactFlow();
  const { zoom } = useViewport();
  const setZoom = (level: number): void => {
    onZoom();
    void zoomTo(level);
  };
  return (
    <>
      <IconButton label="Zoom out" data-repeats onClick={() => setZoom(zoom / 1.2)}>
        <Minus />
      </IconButton>
      <button
        type="button"
        title="Zoom to 100%"
        onClick={() => setZoom(1)}
        className="h-7 w-10 text-muted text-sm tabular-nums hover:text-ink"
      >
        {Math.round(zoom * 100)}%
      </button>
      <IconButton label="Zoom in" data-repeats onClick={() => setZoom(zoom * 1.2)}>
        <Plus />
      </IconButton>
    </>
  );
}

const minimapColor = ({ id }: Node): string => (id === FRAME_ID ? "transparent" : "var(--faint)");

interface ControlsProps {
  /** The minimap shows while some of the team is out of sight, unless the user has said otherwise. */
  isPartlyHidden: boolean;
  onMove(): void;
}

export const CanvasControls = memo(function CanvasControls({ isPartlyHidden, onMove }: ControlsProps): ReactNode {
  const store = useBuilderStore();
  const [isMapWanted, setIsMapWanted] = useState<boolean>();
  const hasMap = isMapWanted ?? isPartlyHidden;
  return (
    <>
      <Breadcrumb />
      <SelectionBar />
      <Panel position="bottom-left" className={BAR}>
        <span className="flex max-lg:hidden">
          <CommandButton command={COMMANDS.palette} />
        </span>
        <DrawerButton panel={PALETTE}>
          <SquarePlus />
        </DrawerButton>
        <span className="mx-0.5 h-4 border-l" />
        <Zoom onZoom={onMove} />
        <CommandButton command={COMMANDS.fit} />
        <IconButton
          label="Minimap"
          aria-pressed={hasMap}
          className="aria-pressed:text-accent-ink"
          onClick={() => setIsMapWanted(!hasMap)}
        >
          <MapIcon />
        </IconButton>
        <Button variant="ghost" onClick={() => COMMANDS.tidy.run(store)}>
          <COMMANDS.tidy.icon /> Tidy
        </Button>
        <span className="mx-0.5 h-4 border-l" />
        <CommandButton command={COMMANDS.menu} />
        <span className="flex @max-sm:hidden">
          <CommandButton command={COMMANDS.shortcuts} />
        </span>
      </Panel>
      {hasMap && (
        <MiniMap
          pannable
          zoomable
          ariaLabel="Map of the team"
          style={MINIMAP_SIZE}
          nodeColor={minimapColor}
          nodeBorderRadius={12}
          bgColor="var(--raised)"
          maskColor="color-mix(in srgb, var(--hover) 70%, transparent)"
          maskStrokeColor="var(--accent-ink)"
          className="m-3! mb-6! @max-xl:mb-14! overflow-hidden rounded-lg border shadow-card"
        />
      )}
    </>
  );
});
