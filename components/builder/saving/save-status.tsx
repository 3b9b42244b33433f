"use client";

import { Check, CircleAlert, LoaderCircle, PencilLine } from "lucide-react";
import type { ReactNode } from "react";
import { type BuilderState, useBuilder } from "../store";

const STATUSES = {
  saved: { icon: <Check />, text: "Saved", color: "text-muted" },
  pending: { icon: <LoaderCircle className="animate-spin" />, text: "Saving", color: "text-muted" },
  unapplied: { icon: <PencilLine />, text: "Not saved", color: "text-muted" },
  failed: { icon: <CircleAlert />, text: "Not saved", color: "text-danger" },
};

/** It is about what the page shows. Over the canvas, unapplied JSON has a notice of its own. */
function statusOf({ saving, typedTexts, unappliedJson, view }: BuilderState): keyof typeof STATUSES {
  if (typeof saving !== "string") return "failed";
  return typedTexts.length || (unappliedJson && view === "JSON") ? "unapplied" : saving;
}

export function SaveStatus(): ReactNode {
  const { icon, text, color } = STATUSES[useBuilder(statusOf)];
  return (
    <output className={`ml-1 flex shrink-0 items-center gap-1 text-sm ${color}`}>
      {icon}
      {text}
    </output>
  );
}
