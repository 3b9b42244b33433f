"use client";

import { History } from "lucide-react";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { toast } from "sonner";
import type { Component } from "@/lib/config/component";
import { IconButton } from "../../ui/button";
import type { Autosave } from "../saving/autosave";
import { useBuilderStore } from "../store";

const HistoryDialog = lazy(() => import("../../teams/history/history-dialog"));

export function HistoryButton({ autosave }: { autosave: Autosave }): ReactNode {
  const store = useBuilderStore();
  const [present, setPresent] = useState<Component>();

  async function open(): Promise<void> {
    await autosave.sync();
    setPresent(store.getState().document);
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
            restore={(revision) => autosave.restore(revision)}
            onRestored={(revision) => toast.success(`Restored version ${revision}`)}
            onClose={() => setPresent(undefined)}
          />
        )}
      </Suspense>
    </>
  );
}
