// Where a team has templates, and which names each may use.

import { groupBy } from "@/lib/base/group-by";
import { getAt, isObject, type Json, type JsonObject, type Path, startsWithPath } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { spendSteps } from "@/lib/base/step-limit";
import { type Component, extensionOf, isComponent, participantName } from "../component";
import { fieldsOf } from "../fields";
import { declaredInputs, inputsSchemaOf } from "../inputs";
import { findKind, typeOf } from "../registry";
import { rulePaths } from "../rules/places";
import { allComponents } from "../walk";
import { isTemplate } from "./liquid";

export interface PlacedTemplate {
  /** From the component's envelope. */
  path: Path;
  text: string;
}

function textsIn(value: Json | undefined, path: Path): PlacedTemplate[] {
  if (typeof value === "string") return [{ path, text: value }];
  if (Array.isArray(value)) return value.flatMap((item, index) => textsIn(item, [...path, index]));
  return isObject(value) ? Object.entries(value).flatMap(([key, item]) => textsIn(item, [...path, key])) : [];
}

/** The texts of one component that are filled when `root` runs: its marked fields, its bound arguments and its rules. */
export function filledTextsOf(component: Component, root: Component): PlacedTemplate[] {
  const kind = findKind(component.provider);
  const { tools } = extensionOf(component);
  const places = [
    ...(kind ? fieldsOf(kind) : [])
      .filter(({ template, slot }) => template && !slot && (template !== "instructions" || inputsSchemaOf(root)))
      .map(({ name }) => ["config", name]),
    ["teamwright", "arguments"],
    ...Object.keys(isObject(tools) ? tools : {}).map((name) => ["teamwright", "tools", name, "arguments"]),
    ...rulePaths(component),
  ];
  return places.flatMap((path) => textsIn(getAt(component, path), path));
}

/** Those of them that have something to fill. */
export function templatesOf(component: Component, root: Component): PlacedTemplate[] {
  return filledTextsOf(component, root).filter(({ text }) => isTemplate(text));
}

export interface KnownNames {
  /** The schema of each input. */
  inputs: JsonObject;
  /** Every agent and inner team, by name. */
  agents: ReadonlyMap<string, Component>;
  hasItem: boolean;
}

/** The path of the innermost field around `path` that is filled for each item, or the empty path. */
function itemFieldAround(root: Component, path: Path): Path {
  const at = path.findLastIndex((key, index) => {
    const owner = key === "config" && getAt(root, path.slice(0, index));
    const kind = isComponent(owner) && findKind(owner.provider);
    return kind && fieldsOf(kind).some(({ name, template }) => template === "item" && name === path[index + 1]);
  });
  return at < 0 ? [] : path.slice(0, at + 2);
}

const placedParticipantsOf = memoizeByObject((root: Component) =>
  allComponents(root).filter(({ component, path }) => {
    const type = typeOf(component);
    return type === "agent" || (type === "team" && path.length > 0);
  }),
);

const participantsOf = memoizeByObject(
  (root: Component) =>
    new Map(placedParticipantsOf(root).map(({ component }) => [participantName(component), component])),
);

const namesakesOf = memoizeByObject((root: Component) =>
  groupBy(
    placedParticipantsOf(root).map(({ component, path }) => ({ component, heardIn: itemFieldAround(root, path) })),
    ({ component }) => participantName(component),
  ),
);

/** The name of the for-each within whose items this agent speaks, if that keeps its messages from the template at `path`. */
export function forEachHiding(root: Component, agent: string, path: Path): string | undefined {
  const places = (namesakesOf(root).get(agent) ?? []).map(({ heardIn }) => heardIn);
  spendSteps(places.length);
  if (!places[0] || places.some((place) => startsWithPath(path, place))) return undefined;
  const owner = getAt(root, places[0].slice(0, -2));
  return isComponent(owner) ? participantName(owner) : undefined;
}

/** What a template may use. `path` leads from the root to its field. */
export function knownNames(root: Component, path: Path): KnownNames {
  return {
    inputs: declaredInputs(root),
    agents: participantsOf(root),
    hasItem: itemFieldAround(root, path).length > 0,
  };
}

/** The schema of an agent's structured output, if it has one. */
export function outputSchemaOf(agent: Component): JsonObject | undefined {
  const schema = getAt(agent, ["config", "structured_message_factory", "config", "json_schema"]);
  return isObject(schema) ? schema : undefined;
}
