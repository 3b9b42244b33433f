"use client";

import { FolderKey, Globe, KeyRound, Package, Terminal } from "lucide-react";
import type { ReactNode } from "react";
import { isScripted } from "@/lib/config/connect-model";
import { describePermit, type Permit, permitId } from "@/lib/config/permits";
import { ConnectDialog } from "../models/connect-dialog";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { useConversation, useConversationStore } from "./store";

const ICONS: Record<Permit["action"], ReactNode> = {
  contact: <Globe />,
  send_secret: <KeyRound />,
  lend_secret: <KeyRound />,
  run_command: <Terminal />,
  install: <Package />,
  grant: <FolderKey />,
};

function ReviewDialog({ permits, onClose }: { permits: Permit[]; onClose(): void }): ReactNode {
  const allow = useConversation((state) => state.allow);
  return (
    <Dialog
      title="Allow this team to run?"
      description="This is what it would do. You are asked again only for what changes."
      onClose={onClose}
    >
      <ul className="divide-y rounded-lg border">
        {permits.map((permit) => (
          <li key={permitId(permit)} className="flex gap-2.5 px-3 py-2">
            <span className={`mt-0.75 ${permit.action === "contact" ? "text-muted" : "text-warning"}`}>
              {ICONS[permit.action]}
            </span>
            <span className="min-w-0 whitespace-pre-wrap wrap-anywhere first-letter:uppercase">
              {describePermit(permit)}
            </span>
          </li>
        ))}
      </ul>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" onClick={allow}>
          Allow and run
        </Button>
      </DialogActions>
    </Dialog>
  );
}

/** Whatever must be settled before a run can start. */
export function Dialogs(): ReactNode {
  const store = useConversationStore();
  const interruption = useConversation((state) => state.interruption);
  const close = (): void => store.setState({ interruption: undefined });
  if (!interruption) return null;
  if (interruption.kind === "review") return <ReviewDialog permits={interruption.permits} onClose={close} />;
  const { team, connect } = store.getState();
  const description =
    team && isScripted(team)
      ? "A script can answer only its own task. The model that you connect takes its place in this team."
      : "Every agent in this team will use it.";
  return (
    <ConnectDialog
      team={team}
      description={description}
      action={interruption.wish ? "Connect and send" : "Connect"}
      onConnect={connect}
      onClose={close}
    />
  );
}
