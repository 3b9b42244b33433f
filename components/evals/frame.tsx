"use client";

import { PanelLeft } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { teamName } from "@/lib/config/component";
import type { Team } from "../api/answers";
import { useOperation } from "../api/queries";
import { FollowChanges } from "../shell/follow-changes";
import { TeamHeader } from "../teams/team-header";
import { Drawer, DrawerButton } from "../ui/drawer";
import { FrameContext } from "./frame-context";
import { SIDE_LIST, SideList } from "./side-list";

/** The Evaluate tab. A page inside it is one or more children of a flex row, such as a table and a drawer. */
export function EvaluateFrame({ team: rendered, children }: { team: Team; children: ReactNode }): ReactNode {
  // A layout is not rendered again on the way to another of its pages, though a fix may have been applied.
  const { data: read } = useOperation("getTeam", { id: rendered.id });
  const team = read && read.revision > rendered.revision ? read : rendered;
  const [actions, setActions] = useState<HTMLElement | null>(null);
  const frame = useMemo(() => ({ team, actions }), [team, actions]);
  return (
    <FrameContext value={frame}>
      <div className="flex min-w-0 grow flex-col">
        <TeamHeader
          teamId={team.id}
          tab="Evaluate"
          title={<span className="truncate">{teamName(team.component)}</span>}
        >
          <span className="mr-auto lg:hidden">
            <DrawerButton panel={SIDE_LIST}>
              <PanelLeft />
            </DrawerButton>
          </span>
          <div ref={setActions} className="contents" />
        </TeamHeader>
        <div className="flex min-h-0 grow">
          <Drawer panel={SIDE_LIST} className="w-52 border-r">
            <SideList teamId={team.id} />
          </Drawer>
          {children}
        </div>
      </div>
      <FollowChanges />
    </FrameContext>
  );
}
