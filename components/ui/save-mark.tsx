import { Check, CircleAlert, LoaderCircle, PencilLine } from "lucide-react";
import type { ReactNode } from "react";

const STATUSES = {
  saved: { icon: <Check />, text: "Saved", color: "text-muted" },
  pending: { icon: <LoaderCircle className="animate-spin" />, text: "Saving", color: "text-muted" },
  unapplied: { icon: <PencilLine />, text: "Not saved", color: "text-muted" },
  failed: { icon: <CircleAlert />, text: "Not saved", color: "text-danger" },
};

export type SaveState = keyof typeof STATUSES;

export function SaveMark({ status }: { status: SaveState }): ReactNode {
  const { icon, text, color } = STATUSES[status];
  return (
    <output className={`ml-1 flex shrink-0 items-center gap-1 text-sm ${color}`}>
      {icon}
      {text}
    </output>
  );
}
