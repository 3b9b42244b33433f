"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Segments } from "../ui/segments";
import { COMMANDS } from "./commands";
import { Inspector } from "./inspector/inspector";
import { LinkSettings } from "./link-settings";
import { hasSelection, selectedLink, useBuilder, useBuilderStore } from "./store";
import { TestChat } from "./test-chat";

const PANELS = ["Settings", "Test chat"] as const;

function GroupSettings({ count }: { count: number }): ReactNode {
  const store = useBuilderStore();
  return (
    <aside aria-label="Inspector" className="flex w-80 shrink-0 border-l">
      <EmptyState
        icon={<COMMANDS.selectAll.icon />}
        title={`${count} selected`}
        text="Drag one to move them all. Links among them are copied with them."
      >
        <div className="flex flex-wrap justify-center gap-2">
          {[COMMANDS.duplicate, COMMANDS.copy, COMMANDS.remove].map(({ label, icon: Icon, run }) => (
            <Button key={label} onClick={() => run(store)}>
              <Icon /> {label}
            </Button>
          ))}
        </div>
      </EmptyState>
    </aside>
  );
}

function Settings(): ReactNode {
  const link = useBuilder(selectedLink);
  const count = useBuilder((state) => state.group.length);
  return link ? <LinkSettings link={link} /> : count ? <GroupSettings count={count} /> : <Inspector />;
}

/**
 * The settings and the test chat. A wide window has both side by side. In a narrow one they share a column, so that
 * the canvas keeps its size: selecting something brings its settings up, and letting go brings the chat back.
 */
export function SidePanels(): ReactNode {
  const store = useBuilderStore();
  const isTesting = useBuilder((state) => state.isTesting);
  const hasSettings = useBuilder((state) => state.view === "Canvas");
  const isSelecting = useBuilder(hasSelection) && hasSettings;
  const isShared = isTesting && hasSettings;

  function show(panel: (typeof PANELS)[number]): void {
    const { select, openTeam } = store.getState();
    select(panel === "Settings" ? openTeam : null);
  }

  return (
    <div className={clsx("flex shrink-0", isShared && "max-[1700px]:w-96 max-[1700px]:flex-col")}>
      {isShared && (
        <div className="grid border-l px-3 pt-2.5 min-[1700px]:hidden">
          <Segments label="Panel" options={PANELS} value={PANELS[isSelecting ? 0 : 1]} onChange={show} />
        </div>
      )}
      {hasSettings && (
        <div
          data-settings
          className={clsx("flex min-h-0 grow *:grow", isShared && !isSelecting && "max-[1700px]:hidden")}
        >
          <Settings />
        </div>
      )}
      {isTesting && (
        <div className={clsx("flex min-h-0 w-96 grow", isSelecting && "max-[1700px]:hidden")}>
          <TestChat onClose={() => store.setState({ isTesting: false })} />
        </div>
      )}
    </div>
  );
}
