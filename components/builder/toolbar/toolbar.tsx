"use client";

import { ChevronRight, Play } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { teamName } from "@/lib/config/component";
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
      <header className="flex shrink-0 items-center gap-x-2 border-b px-2.5 max-md:flex-wrap md:px-4">
        <div className="flex h-11.75 min-w-0 flex-1 items-center gap-2">
          <Link href="/" prefetch={false} className="text-muted hover:text-ink max-sm:hidden">
            Teams
          </Link>
          <ChevronRight className="text-faint max-sm:hidden" />
          <h1 className="flex min-w-0 font-semibold">
            <button type="button" className="truncate" onClick={() => select([])}>
              {teamName(team)}
            </button>
          </h1>
          <SaveStatus />
        </div>
        <Segments label="View" options={VIEWS} value={view} onChange={(next) => store.setState({ view: next })} />
        <div className="flex items-center justify-end gap-1.5 max-md:w-full max-md:flex-wrap max-md:pb-2 md:flex-1 md:gap-2">
          <div className="flex gap-0.5 max-md:mr-auto">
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
        </div>
      </header>
      <SaveNotices autosave={autosave} />
    </>
  );
}
