"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Drawer } from "../ui/drawer";
import { EmptyState } from "../ui/empty-state";
import { Segments } from "../ui/segments";
import { COMMANDS } from "./commands";
import { Inspector } from "./inspector/inspector";
import { LinkSettings } from "./link-settings";
import { SETTINGS, TEST_CHAT } from "./panels";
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
 * On a phone each is a drawer.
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
    <div className={clsx("flex shrink-0", isShared && "md:max-[1700px]:w-96 max-[1700px]:flex-col")}>
      {isShared && (
        <div className="grid border-l px-3 pt-2.5 max-md:hidden min-[1700px]:hidden">
          <Segments label="Panel" options={PANELS} value={PANELS[isSelecting ? 0 : 1]} onChange={show} />
        </div>
      )}
      {hasSettings && (
        <Drawer panel={SETTINGS} className={clsx("shrink! grow", isShared && !isSelecting && "md:max-[1700px]:hidden")}>
          <div data-settings className="flex min-h-0 grow *:grow max-md:*:border-l-0">
            <Settings />
          </div>
        </Drawer>
      )}
      {isTesting && (
        <Drawer panel={TEST_CHAT} className={clsx("w-96 shrink! grow", isSelecting && "md:max-[1700px]:hidden")}>
          <TestChat onClose={() => store.setState({ isTesting: false })} />
        </Drawer>
      )}
    </div>
  );
}
