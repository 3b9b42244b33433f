"use client";

import { FileUp, ListChecks, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { FileButton } from "../../ui/files";
import { testSetHref } from "../links";
import { CASE_FILES, CasesDropNotice, ImportDialog } from "./import-dialog";
import { NewSetDialog } from "./name-dialog";
import { type Incoming, useIncomingCases } from "./use-incoming-cases";

export function NoSets({ teamId }: { teamId: string }): ReactNode {
  const router = useRouter();
  const [isNaming, setIsNaming] = useState(false);
  const [incoming, setIncoming] = useState<Incoming>();
  const { isOver } = useIncomingCases(setIncoming);
  return (
    <>
      <EmptyState
        icon={<ListChecks />}
        title="See how well this team does"
        text="A test set holds tasks, and what should happen with each. Run it after a change to see what got better and what got worse."
      >
        <div className="flex flex-wrap justify-center gap-2">
          <Button variant="primary" onClick={() => setIsNaming(true)}>
            <Plus /> Create a test set
          </Button>
          <FileButton accept={CASE_FILES} onFiles={([file]) => file && setIncoming({ file, name: file.name })}>
            <FileUp /> Import a file
          </FileButton>
        </div>
        <p className="mt-4 text-balance text-muted text-sm">
          Or paste rows from a spreadsheet, or choose Add to test set on a message in any session.
        </p>
      </EmptyState>
      {isOver && <CasesDropNotice />}
      {isNaming && <NewSetDialog teamId={teamId} onClose={() => setIsNaming(false)} />}
      {incoming && (
        <ImportDialog
          {...incoming}
          teamId={teamId}
          onAdded={(setId) => router.replace(testSetHref(teamId, setId))}
          onClose={() => setIncoming(undefined)}
        />
      )}
    </>
  );
}
