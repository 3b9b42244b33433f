// A team holds a whole copy of a Library model, so that it is a complete document, and a link that keeps the copy fresh.

import { isObject } from "@/lib/base/json";
import { canonicalJson } from "@/lib/base/json/canonical";
import { type Component, extensionOf, withExtension } from "./component";
import { allComponents, mapComponents } from "./walk";

export interface LibraryLink {
  id: string;
  /** The copy has been edited in this team, so it no longer follows the Library. */
  isEdited: boolean;
}

export interface LinkTarget {
  id: string;
  component: Component;
  isDeleted?: boolean;
}

/** FNV-1a. It only has to notice an edit, and the browser has no hash that answers at once. */
function fingerprintOf({ provider, config }: Component): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(canonicalJson([provider, config])))
    hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16);
}

export function linkOf(component: Component): LibraryLink | undefined {
  const { library } = extensionOf(component);
  if (!isObject(library) || typeof library.id !== "string") return undefined;
  return { id: library.id, isEdited: library.fingerprint !== fingerprintOf(component) };
}

/** What goes in a team's model slot. */
export function linkTo({ id, component }: LinkTarget): Component {
  return withExtension(component, { library: { id, fingerprint: fingerprintOf(component) } });
}

export function unlinked(component: Component): Component {
  return extensionOf(component).library === undefined ? component : withExtension(component, { library: undefined });
}

export function linksIn(root: Component): LibraryLink[] {
  return allComponents(root).flatMap(({ component }) => linkOf(component) ?? []);
}

/** Brings every linked copy up to date. A link to a model that is gone is dropped, and the copy stays. */
export function resolveLinks(root: Component, targets: LinkTarget[]): Component {
  return mapComponents(root, (component, path) => {
    const link = path.length ? linkOf(component) : undefined;
    if (!link) return component;
    const target = targets.find(({ id }) => id === link.id);
    if (!target) return unlinked(component);
    const follows = !link.isEdited || fingerprintOf(component) === fingerprintOf(target.component);
    if (target.isDeleted) return follows ? target.component : unlinked(component);
    return follows ? linkTo(target) : component;
  });
}
