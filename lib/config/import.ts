import { type Component, classNameOf, isComponent } from "./component";
import { withoutBlankKeys } from "./credentials";
import { TeamwrightError } from "./errors";
import { undoExport } from "./export";
import { findKind } from "./registry";
import { mapComponents } from "./walk";

export interface Imported {
  component: Component;
  /** What the import changed or could not carry. */
  notes: string[];
}

/** Python refuses a version below the current one, although only the shapes that `upgrade` rewrites differ. */
function upgrade(component: Component, note: (text: string) => void): Component {
  const kind = findKind(component.provider);
  if (!kind) return component;
  const upgraded = kind.upgrade?.(component, note) ?? component;
  const version = kind.version ?? 1;
  const written = component.component_version;
  if (typeof written !== "number" || written === 0 || written >= version) return upgraded;
  note(`${classNameOf(kind.provider)} version ${written} was updated to version ${version}.`);
  return { ...upgraded, version, component_version: version };
}

/** Turns parsed JSON into a document. Everything that needs no conversion is kept as it is. */
export function importComponent(value: unknown): Imported {
  if (!isComponent(value)) {
    throw new TeamwrightError(
      "invalid_file",
      'This is not an AutoGen component, which has a "provider" and a "config"; export the team from AutoGen Studio or with dump_component().',
    );
  }
  const notes = new Set<string>();
  const component = mapComponents(value, (original) =>
    withoutBlankKeys(upgrade(undoExport(original), (text) => notes.add(text))),
  );
  return { component, notes: [...notes] };
}
