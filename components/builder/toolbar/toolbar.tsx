"use client";

import { Braces, Play, Workflow } from "lucide-react";
import type { ReactNode } from "react";
import { teamName } from "@/lib/config/component";
import { TeamHeader } from "../../teams/team-header";
import { UseTeamButton } from "../../teams/use-team-button";
import { Button } from "../../ui/button";
import { Segments } from "../../ui/segments";
import { CommandButton } from "../command-button";
import { COMMANDS } from "../commands";
import { ProblemsMenu } from "../problems";
import type { Autosave } from "../saving/autosave";
import { SaveNotices } from "../saving/notices";
import { SaveStatus } from "../saving/save-status";
import { useBuilder, useBuilderStore } from "../store";
import { ExportMenu } from "./export-menu";
import { HistoryButton } from "./history-button";

const VIEWS = ["Canvas", "JSON"] as const;

export function Toolbar({ autosave }: { autosave: Autosave }): ReactNode {
  const store = useBuilderStore();
  const team = useBuilder((state) => state.document);
  const isTesting = useBuilder((state) => state.isTesting);
  const view = useBuilder((state) => state.view);
  const select = useBuilder((state) => state.select);
  return (
    <>
      <TeamHeader
        teamId={autosave.teamId}
        tab="Build"
        title={
          <button type="button" className="truncate" onClick={() => select([])}>
            {teamName(team)}
          </button>
        }
        status={<SaveStatus />}
        save={() => autosave.flush()}
      >
        <Segments label="View" options={VIEWS} value={view} onChange={(next) => store.setState({ view: next })}>
          {(name) => (
            <>
              {name === "Canvas" ? <Workflow className="sm:hidden" /> : <Braces className="sm:hidden" />}
              <span className="max-sm:sr-only">{name}</span>
            </>
          )}
        </Segments>
        <div className="flex max-lg:mr-auto sm:gap-0.5">
          <CommandButton command={COMMANDS.undo} />
          <CommandButton command={COMMANDS.redo} />
          <HistoryButton autosave={autosave} />
        </div>
        <ProblemsMenu />
        <ExportMenu />
        <UseTeamButton teamId={autosave.teamId} team={team} save={() => autosave.flush()} />
        <Button
          variant={isTesting ? "secondary" : "primary"}
          className="aria-expanded:bg-accent-soft aria-expanded:text-accent-ink"
          aria-expanded={isTesting}
          onClick={() => COMMANDS.test.run(store)}
        >
          <Play className="max-sm:hidden" /> Test
        </Button>
      </TeamHeader>
      <SaveNotices autosave={autosave} />
    </>
  );
}
