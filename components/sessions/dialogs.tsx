"use client";

import { lazy, type ReactNode, Suspense } from "react";
import { isScripted } from "@/lib/config/connections/connect-model";
import { useConversation, useConversationStore } from "../conversation/store";
import { ConnectDialog } from "../models/connect-dialog";
import { ReviewDialog } from "../parts/review-dialog";
import { ForkDialog } from "../runs/fork/fork-dialog";

const AddToSetDialog = lazy(() => import("../cases/add-to-set-dialog"));

/** Whatever must be settled before a run can start. */
function InterruptionDialog(): ReactNode {
  const store = useConversationStore();
  const interruption = useConversation((state) => state.interruption);
  const close = (): void => store.setState({ interruption: undefined });
  if (!interruption) return null;
  const { team, connect, allow } = store.getState();
  if (interruption.kind === "review")
    return <ReviewDialog consentItems={interruption.consentItems} onAllow={allow} onClose={close} />;
  const description =
    team && isScripted(team)
      ? "A script can answer only what it was written for. The model that you connect takes its place in this team."
      : "Every agent in this team will use it.";
  return (
    <ConnectDialog
      team={team}
      description={description}
      action={interruption.request ? "Connect and send" : "Connect"}
      onConnect={connect}
      onClose={close}
    />
  );
}

export function Dialogs(): ReactNode {
  const store = useConversationStore();
  const forking = useConversation((state) => state.forking);
  const addingCase = useConversation((state) => state.addingCase);
  const { team, teamId } = store.getState();
  return (
    <>
      <InterruptionDialog />
      {forking && <ForkDialog {...forking} onClose={() => store.setState({ forking: undefined })} />}
      <Suspense>
        {addingCase && team && (
          <AddToSetDialog
            {...addingCase}
            team={team}
            teamId={teamId}
            onClose={() => store.setState({ addingCase: undefined })}
          />
        )}
      </Suspense>
    </>
  );
}
