"use client";

import type { ReactNode } from "react";
import { SaveMark, type SaveState } from "../../ui/save-mark";
import { type BuilderState, useBuilder } from "../store";

/** It is about what the page shows. Over the canvas, unapplied JSON has a notice of its own. */
function statusOf({ saving, typedTexts, unappliedJson, view }: BuilderState): SaveState {
  if (typeof saving !== "string") return "failed";
  return typedTexts.length || (unappliedJson && view === "JSON") ? "unapplied" : saving;
}

export function SaveStatus(): ReactNode {
  return <SaveMark status={useBuilder(statusOf)} />;
}
