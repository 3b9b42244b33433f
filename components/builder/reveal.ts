// Leading the user to one value of the document, in the inspector or in the JSON view.
import { create } from "zustand";
import type { Path } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { componentAt } from "@/lib/config/walk";

const FOCUS_TIMEOUT_MS = 3000;
const CONTROLS = ["[aria-invalid=true]", "input:not([hidden]), textarea, select, .cm-content", "button"];

/** The latest value that the user asked to see. `count` tells one request from the next. */
export const useRevealed = create<{ path: Path; count: number }>(() => ({ path: [], count: 0 }));

export function reveal(path: Path): void {
  useRevealed.setState(({ count }) => ({ path, count: count + 1 }));
  focusField(path);
}

/** The innermost component that holds the value at `path`, which is the one whose form shows it. */
export function holderOf(document: Component, path: Path): Path {
  const above = path.slice(0, -1);
  return !above.length || componentAt(document, above) ? above : holderOf(document, above);
}

/** The attribute by which `focusField` finds a field. */
export function fieldMark(path: Path): { "data-field": string } {
  return { "data-field": JSON.stringify(path) };
}

function nearestField(path: Path): Element | null {
  const field = document.querySelector(`[data-field="${CSS.escape(JSON.stringify(path))}"]`);
  return field ?? (path.length ? nearestField(path.slice(0, -1)) : null);
}

/** Focuses the field for `path`, or the nearest around it, once it is drawn and its editor has loaded. */
export function focusField(path: Path, deadline = Date.now() + FOCUS_TIMEOUT_MS): void {
  requestAnimationFrame(() => {
    const field = nearestField(path);
    if (field?.querySelector("[aria-busy]") && Date.now() < deadline) return focusField(path, deadline);
    const isWholeForm = field?.hasAttribute("data-form");
    const control = CONTROLS.map((selector) => field?.querySelector<HTMLElement>(selector)).find(Boolean);
    field?.scrollIntoView({ block: isWholeForm ? "start" : "nearest" });
    (isWholeForm ? field?.querySelector<HTMLElement>(CONTROLS.join()) : control)?.focus();
  });
}
