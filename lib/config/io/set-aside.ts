// Values that work here and that AutoGen 0.7.5 would refuse to load, such as a reasoning effort newer than it is.

import { isObject, omit } from "@/lib/base/json";
import { type Component, extensionOf, withExtension } from "../component";
import type { Kind } from "../kind";

/** Moves them under the `teamwright` key for an export. */
export function setAsideForPython(component: Component, kind: Kind, warn: (text: string) => void): Component {
  const names = kind.refusedByPython?.(component.config) ?? [];
  if (!names.length) return component;
  const set_aside = Object.fromEntries(names.map((name) => [name, component.config[name]]));
  for (const name of names) {
    warn(`Python cannot load the ${name} ${JSON.stringify(set_aside[name])}, so the model's default applies there.`);
  }
  return withExtension({ ...component, config: omit(component.config, ...names) }, { set_aside });
}

/** Puts them back on import. A value that was written in their place since is kept. */
export function restoreSetAside(component: Component): Component {
  const { set_aside } = extensionOf(component);
  if (!isObject(set_aside)) return component;
  const restored = Object.entries(set_aside).map(([name, value]) => [name, component.config[name] ?? value]);
  const config = { ...component.config, ...Object.fromEntries(restored) };
  return withExtension({ ...component, config }, { set_aside: undefined });
}
