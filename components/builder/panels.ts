// The builder's side panels, which become drawers in a narrow window.
import type { Panel } from "../ui/drawer";

export const PALETTE: Panel = { label: "Palette", side: "left", fitsFrom: "lg" };
export const SETTINGS: Panel = { label: "Settings", side: "right", fitsFrom: "md" };
export const TEST_CHAT: Panel = { label: "Test chat", side: "right", fitsFrom: "md" };

/** In the page or in its drawer. */
export function isShown({ label }: Panel): boolean {
  return document.querySelector(`aside[aria-label="${label}"]`)?.checkVisibility() ?? false;
}
