"use client";

import { FolderKey, Globe, KeyRound, Package, Terminal } from "lucide-react";
import type { ReactNode } from "react";
import { consentItemId, describeConsentItem } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";

const ICONS: Record<ConsentItem["action"], ReactNode> = {
  contact: <Globe />,
  send_secret: <KeyRound />,
  lend_secret: <KeyRound />,
  run_command: <Terminal />,
  install: <Package />,
  grant: <FolderKey />,
};

interface ReviewDialogProps {
  consentItems: ConsentItem[];
  /** The words on the button that allows them. */
  action?: string;
  onAllow(): unknown;
  onClose(): void;
}

export function ReviewDialog({
  consentItems,
  action = "Allow and run",
  onAllow,
  onClose,
}: ReviewDialogProps): ReactNode {
  return (
    <Dialog
      title="Allow this team to run?"
      description="This is what it would do. You are asked again only for what changes."
      onClose={onClose}
    >
      <ul className="divide-y rounded-lg border">
        {consentItems.map((consentItem) => (
          <li key={consentItemId(consentItem)} className="flex gap-2.5 px-3 py-2">
            <span className={`mt-0.75 ${consentItem.action === "contact" ? "text-muted" : "text-warning"}`}>
              {ICONS[consentItem.action]}
            </span>
            <span className="min-w-0 whitespace-pre-wrap wrap-anywhere first-letter:uppercase">
              {describeConsentItem(consentItem)}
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
