"use client";

import { Search, X } from "lucide-react";
import { Tabs } from "radix-ui";
import { type ReactNode, useState } from "react";
import { IconButton } from "../../ui/button";
import { Drawer, type Panel } from "../../ui/drawer";
import { FilterBar } from "./filter-bar";
import { Playback } from "./playback";
import { NO_FILTER, type StepFilter } from "./step-filter";
import { Timeline } from "./timeline";

export const SIDE_PANEL: Panel = { label: "Timeline, canvas and state", side: "right", fitsFrom: "lg" };

const TABS = ["Timeline", "Canvas", "State"];
const CONTENT = "flex min-h-0 grow flex-col -outline-offset-2 data-[state=inactive]:hidden";

/** The playground's right side. `state` is what its third tab shows. */
export function SidePanel({ state }: { state: ReactNode }): ReactNode {
  const [tab, setTab] = useState("Timeline");
  const [filter, setFilter] = useState<StepFilter>();
  return (
    <Drawer panel={SIDE_PANEL} className="w-80 border-l xl:w-100">
      <Tabs.Root value={tab} onValueChange={setTab} className="flex min-h-0 grow flex-col">
        <div className="flex h-12 shrink-0 items-center justify-between pr-2.5 pl-3.5">
          <Tabs.List aria-label="Views of the session" className="inline-flex rounded-lg border bg-sunken p-0.5">
            {TABS.map((name) => (
              <Tabs.Trigger
                key={name}
                value={name}
                className="h-6 rounded-md px-2.5 font-medium text-muted transition hover:text-ink data-[state=active]:bg-raised data-[state=active]:text-ink data-[state=active]:shadow-card data-[state=active]:ring-1 data-[state=active]:ring-line"
              >
                {name}
              </Tabs.Trigger>
            ))}
          </Tabs.List>
          {tab === "Timeline" && (
            <IconButton
              label={filter ? "Show every step" : "Search and filter the steps"}
              onClick={() => setFilter(filter ? undefined : NO_FILTER)}
            >
              {filter ? <X /> : <Search />}
            </IconButton>
          )}
        </div>
        <Tabs.Content value="Timeline" className={CONTENT}>
          {filter && <FilterBar filter={filter} onChange={setFilter} onClose={() => setFilter(undefined)} />}
          <Timeline className="grow" filter={filter} />
        </Tabs.Content>
        <Tabs.Content value="Canvas" className={CONTENT}>
          <Playback />
        </Tabs.Content>
        <Tabs.Content value="State" className={CONTENT}>
          {state}
        </Tabs.Content>
      </Tabs.Root>
    </Drawer>
  );
}
