// What can be done with whatever is selected: one component, several members, or a link.
import { toast } from "sonner";
import { type Path, sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { consentItemId, consentItemsOf } from "@/lib/config/consent/consent";
import { foreignConsentItems, markForeign } from "@/lib/config/consent/foreign";
import { copiesOf, fromClipboardText, pasteComponents, toClipboardText } from "@/lib/config/edit/clipboard";
import { parentPath } from "@/lib/config/edit/edits";
import { removeComponents, removeLink } from "@/lib/config/edit/rearrange";
import { componentAt, type Placed } from "@/lib/config/walk";
import { impliedOwner, withRoomFor } from "./add";
import { type BuilderState, type BuilderStore, selectedLink, selectedPaths } from "./store";

/** What is selected on the canvas, which leaves out the open team itself. */
export function selectedParts(state: BuilderState): Path[] {
  return selectedPaths(state).filter((path) => path.length > state.openTeam.length);
}

/** The one component that is selected on the canvas. */
export function selectedPart({ document, selection, openTeam }: BuilderState): Placed | undefined {
  const component = selection && selection.length > openTeam.length ? componentAt(document, selection) : undefined;
  return component && selection ? { component, path: selection } : undefined;
}

export function toggleMember(store: BuilderStore, path: Path): void {
  const members = selectedParts(store.getState()).filter((selected) => selected.at(-2) === "participants");
  const others = members.filter((member) => !sameJson(member, path));
  store.getState().selectMembers(others.length < members.length ? others : [...members, path]);
}

export function removeSelected(store: BuilderStore): void {
  const state = store.getState();
  const link = selectedLink(state);
  const removed = link
    ? removeLink(state.document, state.openTeam, link)
    : { document: removeComponents(state.document, selectedParts(state)) };
  if ("refusal" in removed) toast(removed.refusal);
  else state.edit(() => removed.document, { select: null });
}

function insert(store: BuilderStore, pasted: ReturnType<typeof pasteComponents>): void {
  if ("refusal" in pasted) return void toast(pasted.refusal);
  const { edit, selectMembers } = store.getState();
  const members = pasted.paths.filter((path) => path.at(-2) === "participants");
  edit(() => pasted.document, { select: pasted.paths.at(-1) });
  if (members.length > 1) selectMembers(members);
}

/** Only what sits in a list can have a twin beside it. */
export function canDuplicate(state: BuilderState): boolean {
  return typeof selectedParts(state)[0]?.at(-1) === "number";
}

export function duplicateSelected(store: BuilderStore): void {
  const { document } = store.getState();
  const paths = selectedParts(store.getState());
  insert(
    store,
    pasteComponents(document, copiesOf(document, paths), () => parentPath(paths[0] ?? [])),
  );
}

/** The selection as component JSON. */
export function selectedText(state: BuilderState): string {
  return toClipboardText(copiesOf(state.document, selectedPaths(state)));
}

function partsIn(text: string): Component[] {
  try {
    return fromClipboardText(text);
  } catch {
    // Text that does not parse gets the same answer as text that holds no component.
    return [];
  }
}

/** Whether a part would do something that the team's own parts do not. */
function needsConsent(part: Component, document: Component): boolean {
  const own = new Set(consentItemsOf(document).map(consentItemId));
  for (const consentItem of foreignConsentItems(document)) own.delete(consentItemId(consentItem));
  return consentItemsOf(part).some((consentItem) => !own.has(consentItemId(consentItem)));
}

/** The text may come from anyone, so what it would newly do is reviewed before it runs. */
export function pasteText(store: BuilderStore, text: string): void {
  const parts = partsIn(text);
  const state = withRoomFor(store.getState(), parts);
  if (!parts.length) return void toast("The clipboard holds no component; copy an agent, a tool or their JSON first.");
  const review = (part: Component): Component => (needsConsent(part, state.document) ? markForeign(part) : part);
  insert(
    store,
    pasteComponents(state.document, parts, (part) => impliedOwner(state, part), review),
  );
}
