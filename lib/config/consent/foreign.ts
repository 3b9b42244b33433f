// A team that the user built runs without review. A part that someone else wrote must still be reviewed.
import { type Component, extensionOf, withExtension } from "../component";
import type { ConsentItem } from "../consent-item";
import { allComponents, mapComponents } from "../walk";
import { consentItemsOf } from "./consent";

export function isForeign(component: Component): boolean {
  return extensionOf(component).foreign === true;
}

/** Marks every component in it, since each can be moved out by itself. */
export function markForeign(root: Component): Component {
  return mapComponents(root, (component) => withExtension(component, { foreign: true }));
}

export function withoutForeignMark(component: Component): Component {
  return isForeign(component) ? withExtension(component, { foreign: undefined }) : component;
}

/** What the marked parts of a document would do. */
export function foreignConsentItems(root: Component): ConsentItem[] {
  return allComponents(root).flatMap(({ component }) => (isForeign(component) ? consentItemsOf(component) : []));
}
