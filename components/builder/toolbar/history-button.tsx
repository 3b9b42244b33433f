"use client";

import { History } from "lucide-react";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { toast } from "sonner";
import type { Component } from "@/lib/config/component";
import type { Team } from "../../api/answers";
import { IconButton } from "../../ui/button";
import type { Autosave } from "../autosave";
import { useBuilderStore } from "../store";

const HistoryDialog = lazy(() => import("../../teams/history/history-dialog"));

export function HistoryButton({ autosave }: { autosave: Autosave }): ReactNode {
  const store = useBuilderStore();
  const [present, setPresent] = useState<Component>();

  async function open(): Promise<void> {
    await autosave.flush();
    setPresent(store.getState().document);
  }

  function take(team: Team, from: number): void {
    autosave.accept(team);
    toast.success(`Restored version ${from}`);
  }

  return (
    <>
      <IconButton label="Version history" onClick={open}>
        <History />
      </IconButton>
      <Suspense>
        {present && (
          <HistoryDialog
            teamId={autosave.teamId}
            present={present}
            onRestored={take}
            onClose={() => setPresent(undefined)}
          />
        )}
      </Suspense>
    </>
  );
}
