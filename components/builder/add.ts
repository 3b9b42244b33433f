import { toast } from "sonner";
import type { StoreApi } from "zustand";
import { type Component, type ComponentType, componentsIn } from "@/lib/config/component";
import { addComponent, parentPath, slotFor } from "@/lib/config/edits";
import type { Path } from "@/lib/config/json";
import type { Kind } from "@/lib/config/kind";
import { allKinds, createComponent, typeOf } from "@/lib/config/registry";
import { componentAt } from "@/lib/config/walk";
import type { BuilderState } from "./store";

/** The kinds that can be added, for the palette and for a slot's menu. */
export function addableKinds(types: ComponentType[]): Kind[] {
  return allKinds().filter((kind) => kind.starter && types.includes(kind.type));
}

export function addKind(store: StoreApi<BuilderState>, kind: Kind, owner: Path): void {
  addPart(store, createComponent(kind), owner);
}

/** Adds a component and selects it, or says why it cannot go there. */
export function addPart(
  store: StoreApi<BuilderState>,
  part: Component,
  owner: Path,
  finish = (document: Component, _path: Path): Component => document,
): void {
  const { document, edit } = store.getState();
  const added = addComponent(document, owner, part);
  if ("refusal" in added) toast(added.refusal);
  else edit(() => finish(added.document, added.path), { select: added.path });
}

export function belongsToTeam(part: Component): boolean {
  const type = typeOf(part);
  return type === "agent" || type === "team" || type === "termination";
}

/** Where a kind goes when it is added without a drag: the selection or what holds it, else a team's only agent. */
export function impliedOwner({ document, selection, openTeam }: BuilderState, part: Component): Path {
  if (belongsToTeam(part)) return openTeam;
  for (let path = selection ?? []; path.length; path = parentPath(path)) {
    const component = componentAt(document, path);
    if (component && slotFor(component, typeOf(part) ?? "tool")) return path;
  }
  const members = componentsIn(componentAt(document, openTeam)?.config.participants);
  return members.length === 1 ? [...openTeam, "config", "participants", 0] : openTeam;
}
