"use client";

import { FolderKey, Globe, KeyRound, Package, Terminal } from "lucide-react";
import type { ReactNode } from "react";
import { describePermit, type Permit, permitId } from "@/lib/config/permits";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";

const ICONS: Record<Permit["action"], ReactNode> = {
  contact: <Globe />,
  send_secret: <KeyRound />,
  lend_secret: <KeyRound />,
  run_command: <Terminal />,
  install: <Package />,
  grant: <FolderKey />,
};

interface ReviewDialogProps {
  permits: Permit[];
  /** The words on the button that allows them. */
  action?: string;
  onAllow(): void;
  onClose(): void;
}

export function ReviewDialog({ permits, action = "Allow and run", onAllow, onClose }: ReviewDialogProps): ReactNode {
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
        <Button variant="primary" onClick={onAllow}>
          {action}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
