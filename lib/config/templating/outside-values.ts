import type { Path } from "@/lib/base/json";
import { type Component, participantName } from "../component";
import { allComponents, componentAt } from "../walk";
import { readableNamesIn } from "./names";
import { knownNames, templatesOf } from "./places";

/** What a part's templates read from the run around it, and so must be given when it is tried alone. */
export interface OutsideValues {
  inputs: string[];
  agents: string[];
  usesItem: boolean;
  usesTask: boolean;
}

export function outsideValuesOf(root: Component, path: Path): OutsideValues {
  const part = componentAt(root, path);
  const inside = part ? allComponents(part).map(({ component }) => component) : [];
  const used = inside.flatMap((component) => templatesOf(component, root)).flatMap(({ text }) => readableNamesIn(text));
  const known = knownNames(root, path);
  const uses = (start: string, name?: string): boolean =>
    used.some(({ path: [first, second = name] }) => first === start && (name === undefined || second === name));
  const speakers = new Set(inside.slice(1).map(participantName));
  return {
    inputs: Object.keys(known.inputs).filter((name) => uses("inputs", name)),
    agents: [...known.agents.keys()].filter((name) => uses("agents", name) && !speakers.has(name)),
    usesItem: known.hasItem && uses("item"),
    usesTask: uses("task"),
  };
}
