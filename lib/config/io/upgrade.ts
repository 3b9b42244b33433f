// Brings components that are already envelopes to the shape of AutoGen 0.7.5.

import { type Json, sameJson, setAt } from "@/lib/base/json";
import { type Component, classNameOf, isComponent } from "../component";
import { type Field, fieldsOf } from "../fields";
import type { Kind } from "../kind";
import { findKind } from "../registry";
import { withoutBlankKeys } from "../secrets/credentials";
import { mapComponents } from "../walk";
import { undoExport } from "./export";
import { withConfig } from "./find-components";
import type { Note } from "./note";

function addMissingConfigs(component: Component, kind: Kind, note: Note): Component {
  let result = component;
  for (const { name } of fieldsOf(kind).filter((field) => field.slot)) {
    const value = component.config[name];
    for (const [index, item] of (Array.isArray(value) ? value : [value]).entries()) {
      const completed = withConfig(item);
      if (!completed) continue;
      note(`${classNameOf(completed.provider)} had no config, so it was given an empty one.`);
      result = setAt(result, Array.isArray(value) ? ["config", name, index] : ["config", name], completed);
    }
  }
  return result;
}

/** What a form writes for a field that was left empty, and Python refuses. */
function isLeftEmpty(value: Json | undefined, { slot, type }: Field): boolean {
  if (slot) return value === "" || sameJson(value, {});
  return value === "" && ["number", "integer", "boolean"].includes(type ?? "");
}

function mendFields(component: Component, kind: Kind, note: Note): Component {
  let result = component;
  for (const field of fieldsOf(kind)) {
    const value = component.config[field.name];
    const where = `“${field.name}” of ${classNameOf(kind.provider)}`;
    if (isLeftEmpty(value, field)) {
      note(`${where} was empty, so it was left out.`);
      result = setAt(result, ["config", field.name], undefined);
    } else if (field.slot && field.type === "array" && isComponent(value)) {
      note(`${where} was one object, so it was put in a list.`);
      result = setAt(result, ["config", field.name], [value]);
    }
  }
  return result;
}

/** Python tells an agent from a team by this key alone. */
function correctType(component: Component, { type, provider }: Kind, note: Note): Component {
  const written = component.component_type;
  if (!written || written === type || (type !== "agent" && type !== "team")) return component;
  note(`${classNameOf(provider)} had the component_type “${written}”, which was changed to “${type}”.`);
  return { ...component, component_type: type };
}

function isWholeOrAbsent(value: Json | undefined): boolean {
  return Number.isInteger(Number(value ?? 0));
}

/**
 * Python refuses a version below the current one, although only the shapes that `upgrade` rewrites differ, and one
 * that is not a whole number, such as "1.0.0".
 */
function relabel(component: Component, kind: Kind, note: Note): Component {
  const version = kind.version ?? 1;
  const written = Number(component.component_version ?? 0);
  const isOlder = written !== 0 && written < version;
  if (!isOlder && [component.version, component.component_version].every(isWholeOrAbsent)) return component;
  const old = isOlder ? `version ${written}` : "with a version that is not a whole number";
  note(`${classNameOf(kind.provider)} ${old} was updated to version ${version}.`);
  return { ...component, version, component_version: version };
}

function upgradeOne(component: Component, note: Note): Component {
  const kind = findKind(component.provider);
  if (!kind) return component;
  const completed = addMissingConfigs(component, kind, note);
  const upgraded = mendFields(kind.upgrade?.(completed, note) ?? completed, kind, note);
  return relabel(correctType(upgraded, kind, note), kind, note);
}

/** Everything that needs no conversion is kept as it is. */
export function upgradeDocument(root: Component, note: Note): Component {
  return mapComponents(root, (component) => withoutBlankKeys(upgradeOne(undoExport(component), note)));
}
