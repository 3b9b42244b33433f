"use client";

import { ArchiveRestore, Download, History, Trash2, TriangleAlert } from "lucide-react";
import { useRouter } from "next/navigation";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { toast } from "sonner";
import { call, reported } from "../api/call";
import { deleted } from "../api/deleted";
import { urlOf } from "../api/routes";
import { Button } from "../ui/button";
import { buttonStyle } from "../ui/button-style";
import { fileNameFor } from "../ui/download";
import { EmptyState } from "../ui/empty-state";

const HistoryDialog = lazy(() => import("./history/history-dialog"));

interface Props {
  id: string;
  name: string;
}

export function DeletedTeam({ id, name }: Props): ReactNode {
  const router = useRouter();
  return (
    <EmptyState icon={<Trash2 />} title={`${name} has been deleted`} text="Its versions and sessions are still kept.">
      <Button
        variant="primary"
        onClick={() => reported(call("restoreTeam", { id })).then(({ error }) => error || router.refresh())}
      >
        <ArchiveRestore /> Bring it back
      </Button>
    </EmptyState>
  );
}

export function DamagedTeam({ id, name }: Props): ReactNode {
  const router = useRouter();
  const [showsHistory, setShowsHistory] = useState(false);
  return (
    <EmptyState
      icon={<TriangleAlert />}
      title={`${name} is damaged`}
      text="What is stored is no longer a team. Restore a version from its history, or download the text to mend it by hand."
    >
      <div className="flex flex-wrap justify-center gap-2">
        <Button variant="primary" onClick={() => setShowsHistory(true)}>
          <History /> Version history
        </Button>
        <a href={urlOf("getStoredTeam", { id })} download={fileNameFor(name, "json")} className={buttonStyle()}>
          <Download /> Download
        </a>
        <Button
          onClick={() =>
            deleted(call("deleteTeam", { id })).then((failure) =>
              failure ? toast.error(failure.message) : router.refresh(),
            )
          }
        >
          <Trash2 /> Delete
        </Button>
      </div>
      <Suspense>
        {showsHistory && (
          <HistoryDialog
            teamId={id}
            present={undefined}
            onRestored={() => router.refresh()}
            onClose={() => setShowsHistory(false)}
          />
        )}
      </Suspense>
    </EmptyState>
  );
}
