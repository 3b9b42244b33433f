// Leading the user to one value of the document, in the inspector or in the JSON view.
import { create } from "zustand";
import { type Path, startsWithPath } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { teamLinks } from "@/lib/config/edit/links";
import { NODES } from "@/lib/config/edit/links/graph-groups";
import type { TeamLink } from "@/lib/config/edit/links/link-rules";
import { graphTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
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
  // A rule's function is edited in its rule.
  return !above.length || (above.at(-1) !== "function" && componentAt(document, above))
    ? above
    : holderOf(document, above);
}

/** The graph's edge that holds the value at `path`, whose settings show it. */
export function edgeAt(document: Component, path: Path): { teamPath: Path; link: TeamLink } | undefined {
  const teamPath = path.slice(
    0,
    Math.max(
      0,
      path.findIndex((_, index) => startsWithPath(path.slice(index), NODES)),
    ),
  );
  const team = componentAt(document, teamPath);
  const link =
    team &&
    isKind(team, graphTeam) &&
    teamLinks(team).find((one) => one.path && startsWithPath(path, [...teamPath, ...one.path]));
  return link ? { teamPath, link } : undefined;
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
