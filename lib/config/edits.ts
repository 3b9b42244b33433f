// The builder's edits, as functions from one document to the next.
import {
  type Component,
  type ComponentType,
  componentsIn,
  isComponent,
  participantName,
  TYPE_NOUNS,
  textOf,
} from "./component";
import { type Field, fieldsOf } from "./fields";
import { getAt, omit, type Path, sameJson, setAt } from "./json";
import type { Kind } from "./kind";
import { anyCondition } from "./kinds/conditions";
import { replayModel } from "./kinds/models";
import { roundRobinTeam } from "./kinds/teams";
import { staticStreamWorkbench } from "./kinds/workbenches";
import { createComponent, findKind, isKind, typeOf } from "./registry";
import { allComponents, childrenOf, componentAt } from "./walk";

export interface Added {
  document: Component;
  /** Where the new component is. */
  path: Path;
}

export function slotFor(component: Component, type: ComponentType): Field | undefined {
  const kind = findKind(component.provider);
  return kind && fieldsOf(kind).find((field) => field.slot?.includes(type));
}

function withFreshName(component: Component, taken: Component[]): Component {
  const name = textOf(component.config.name) ?? (typeOf(component) === "team" ? "team" : undefined);
  if (!name) return component;
  const names = new Set(taken.map(participantName));
  let fresh = name;
  for (let number = 2; names.has(fresh); number++) fresh = `${name}_${number}`;
  return setAt(component, ["config", "name"], fresh);
}

/** A script belongs to one agent, so it is never handed on. */
function isSharable(model: Component): boolean {
  return typeOf(model) === "model" && !isKind(model, replayModel);
}

/** The empty model slots in the document that must be filled before it can run. */
function missingModels(root: Component): Path[] {
  return allComponents(root).flatMap(({ component, path }) => {
    const slot = slotFor(component, "model");
    return slot?.required && !component.config[slot.name] ? [[...path, "config", slot.name]] : [];
  });
}

function fillModels(root: Component, model: Component | undefined): Component {
  return model && isSharable(model)
    ? missingModels(root).reduce((result, path) => setAt(result, path, model), root)
    : root;
}

/** The other places that hold the very same model as the one at `path`. */
export function twinsOfModel(root: Component, path: Path): Path[] {
  const model = componentAt(root, path);
  if (!model || !isSharable(model)) return [];
  return allComponents(root)
    .filter((placed) => !sameJson(placed.path, path) && sameJson(placed.component, model))
    .map((placed) => placed.path);
}

/** A second stop condition joins the first under "any of". A new combination takes the present condition in. */
function addCondition(root: Component, at: Path, existing: Component, condition: Component): Added {
  if (Array.isArray(condition.config.conditions)) {
    return { document: setAt(root, at, setAt(condition, ["config", "conditions"], [existing])), path: at };
  }
  const isCombination = Array.isArray(existing.config.conditions);
  const combination = isCombination ? existing : createComponent(anyCondition, { conditions: [existing] });
  const path = [...at, "config", "conditions", componentsIn(combination.config.conditions).length];
  return { document: setAt(setAt(root, at, combination), path, condition), path };
}

/** Python refuses `tools` beside a workbench, so an agent that has or gets one keeps its tools in a workbench too. */
function withToolSet(root: Component, ownerPath: Path, adding: ComponentType): Component {
  const owner = componentAt(root, ownerPath);
  if (!owner || !slotFor(owner, "workbench")) return root;
  const [tools, benches] = [componentsIn(owner.config.tools), componentsIn(owner.config.workbench)];
  const isNeeded =
    adding === "workbench"
      ? tools.length > 0
      : adding === "tool" && benches.length > 0 && !benches.some((bench) => slotFor(bench, "tool"));
  if (!isNeeded) return root;
  const workbench = [createComponent(staticStreamWorkbench, { tools }), ...benches];
  return setAt(root, [...ownerPath, "config"], { ...omit(owner.config, "tools"), workbench });
}

function toolHolder(owner: Component, ownerPath: Path): Path {
  const bench = childrenOf(owner, ownerPath).find(
    ({ component }) => typeOf(component) === "workbench" && slotFor(component, "tool"),
  );
  return bench?.path ?? ownerPath;
}

function place(root: Component, ownerPath: Path, child: Component, type: ComponentType): Added | undefined {
  const named = componentAt(root, ownerPath);
  const holderPath = named && type === "tool" ? toolHolder(named, ownerPath) : ownerPath;
  const holder = componentAt(root, holderPath);
  const slot = holder && slotFor(holder, type);
  if (!named || !holder || !slot) return undefined;
  const at = [...holderPath, "config", slot.name];
  const existing = getAt(root, at);
  if (slot.type === "array") {
    const list = Array.isArray(existing) ? existing : [];
    const others = allComponents(named)
      .filter(({ path }) => path.length)
      .map(({ component }) => component);
    return { document: setAt(root, at, [...list, withFreshName(child, others)]), path: [...at, list.length] };
  }
  if (type === "termination" && isComponent(existing)) return addCondition(root, at, existing, child);
  return { document: setAt(root, at, child), path: at };
}

function refusal(type: ComponentType): string {
  const noun = TYPE_NOUNS[type];
  return type === "termination"
    ? "Only a team has stop conditions; add a second agent to make one."
    : `Drop ${noun} on ${type === "code_executor" ? "a code runner" : "an assistant"}.`;
}

/**
 * Adds `child` to the component at `ownerPath`, or says why it cannot go there. Agents without a model get the team's,
 * and a new model goes to them too.
 */
export function addComponent(root: Component, ownerPath: Path, child: Component): Added | { refusal: string } {
  const type = typeOf(child) ?? "tool";
  const isLoneAgent = !ownerPath.length && typeOf(root) === "agent";
  if (isLoneAgent && (type === "agent" || type === "team") && !slotFor(root, type)) {
    return addComponent({ ...createComponent(roundRobinTeam, { participants: [root] }), label: root.label }, [], child);
  }
  const added = place(withToolSet(root, ownerPath, type), ownerPath, child, type);
  if (added) {
    const model =
      type === "model" ? child : allComponents(root).findLast(({ component }) => isSharable(component))?.component;
    const isModelWanted = type === "model" || type === "agent" || type === "team";
    return { ...added, document: isModelWanted ? fillModels(added.document, model) : added.document };
  }
  const [path] = type === "model" ? missingModels(root) : [];
  return path ? { document: fillModels(setAt(root, path, child), child), path } : { refusal: refusal(type) };
}

export function moveItem(root: Component, path: Path, by: number): Component {
  const [listPath, index] = [path.slice(0, -1), Number(path.at(-1))];
  const list = getAt(root, listPath);
  if (!Array.isArray(list) || list[index + by] === undefined) return root;
  return setAt(root, listPath, list.toSpliced(index, 1).toSpliced(index + by, 0, list[index] ?? null));
}

/** Keeps the agents, the stop condition and whatever else the new kind also has. */
export function changeTeamKind(root: Component, path: Path, kind: Kind): Component {
  const team = componentAt(root, path);
  if (!team) return root;
  const names = new Set(fieldsOf(kind).map(({ name }) => name));
  const kept = Object.fromEntries(Object.entries(team.config).filter(([name]) => names.has(name)));
  const changed = setAt(root, path, { ...team, ...createComponent(kind, kept) });
  return fillModels(changed, allComponents(root).find(({ component }) => isSharable(component))?.component);
}

/** The component that holds the one at `path`. */
export function parentPath(path: Path): Path {
  return path.slice(0, Math.max(0, path.lastIndexOf("config")));
}
