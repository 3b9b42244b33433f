import { textOf } from "@/lib/base/json";
import { type Component, classNameOf } from "./component";
import { findKind, typeOf } from "./registry";

/** What the component is called on the canvas: an agent by its name, a model or a tool by its summary. */
export function shortNameOf(component: Component): string {
  const kind = findKind(component.provider);
  const type = typeOf(component);
  const summary = type === "agent" || type === "team" ? undefined : kind?.summary?.(component.config);
  return summary ?? textOf(component.config.name) ?? kind?.label ?? classNameOf(component.provider);
}

/** What to list it as. AutoGen labels a component with its class unless told otherwise, which says nothing. */
export function partNameOf(component: Component): string {
  const label = textOf(component.label);
  return label && label !== classNameOf(component.provider) ? label : shortNameOf(component);
}
