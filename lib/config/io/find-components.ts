// Finds the components in a parsed file, whatever surrounds them: a gallery, a database row, an API answer, a list.

import { isObject, type Json, type JsonObject, type Path, parseJson } from "@/lib/base/json";
import { assertJsonLimits, maxJsonValues, tooManyValues } from "@/lib/base/json/limits";
import { type Component, isComponent } from "../component";
import { assertShallow } from "../parse/limits";
import { findKind } from "../registry";
import { convertFlat } from "./legacy/flat";
import { convertWorkflow } from "./legacy/workflow";
import type { Note } from "./note";

const COLUMN = "The JSON in this file's text";

export interface Found {
  component: Component;
  /** Where it is in the file. */
  path: Path;
  notes: string[];
}

/** An envelope that lacks only its `config`, as people write a kind that has no settings. */
export function withConfig(value: Json | undefined): Component | undefined {
  if (!isObject(value) || typeof value.provider !== "string" || (value.config ?? null) !== null) return undefined;
  return findKind(value.provider) ? { ...value, provider: value.provider, config: {} } : undefined;
}

function recognise(object: JsonObject, note: Note): Component | undefined {
  return isComponent(object)
    ? object
    : (withConfig(object) ?? convertFlat(object, note) ?? convertWorkflow(object, note));
}

/** The outermost components, in the file's order. Older shapes are converted. */
export function findComponents(root: Json): Found[] {
  const found: Found[] = [];
  const path: (string | number)[] = [];
  const maxValues = maxJsonValues();
  let visited = 0;

  function visit(value: Json | undefined): void {
    if (typeof value === "string" && (path.at(-1) === "component" || path.at(-1) === "config")) {
      // A dump of a database row holds its JSON column as text.
      if (!value.trimStart().startsWith("{")) return;
      assertJsonLimits(value, COLUMN);
      const column = parseJson(value) ?? null;
      assertShallow(column, COLUMN, path.length + 1);
      if (isObject(column)) visit(column);
    }
    if (++visited > maxValues) throw tooManyValues("This file", maxValues);
    if (typeof value !== "object" || value === null) return;
    const notes: string[] = [];
    const component = isObject(value) ? recognise(value, (text) => notes.push(text)) : undefined;
    const before = found.length;
    // A wrapper with a `model` and an `api_key` of its own looks like a 0.2 model, so what it holds comes first.
    const mayWrap = component?.component_type === "model" && !("provider" in value || "model_type" in value);
    if (!component || mayWrap) visitChildren(value);
    if (component && found.length === before) found.push({ component, path: [...path], notes });
  }

  function visitChildren(value: Json[] | JsonObject): void {
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      path.push(key);
      visit(item);
      path.pop();
    }
  }

  visit(root);
  return found;
}
