// The builder's edits, as functions from one document to the next.
import { getAt, omit, type Path, sameJson, setAt, textOf } from "@/lib/base/json";
import {
  type Component,
  type ComponentType,
  componentsIn,
  extensionOf,
  participantName,
  TYPE_NOUNS,
  withExtension,
} from "../component";
import { ENVELOPE_SETTINGS } from "../envelope/settings";
import { type Field, fieldsOf } from "../fields";
import { assistantAgent } from "../kinds/agents/agents";
import { forEachAgent } from "../kinds/agents/for-each";
import { replayModel } from "../kinds/models";
import { roundRobinTeam } from "../kinds/teams/teams";
import { staticStreamWorkbench } from "../kinds/tools/workbenches";
import { createComponent, findKind, isKind, typeOf } from "../registry";
import { pick } from "../schema/json-schema";
import { allComponents, childrenOf, componentAt, type Placed } from "../walk";
import { linkRulesOf } from "./links";
import { memberNames, type Refusal } from "./links/link-rules";
import { copiedMemberOf, unwrapped } from "./links/members";
import { withoutLostStops } from "./lost-stops";
import { renameParticipant } from "./rename";
import { addCondition } from "./stop-tree";

export interface Added {
  document: Component;
  /** Where the new component is. */
  path: Path;
}

export function slotFor(component: Component, type: ComponentType): Field | undefined {
  const kind = findKind(component.provider);
  return kind && fieldsOf(kind).find((field) => field.slot?.includes(type));
}

export function isParticipant(component: Component): boolean {
  const type = typeOf(component);
  return type === "agent" || type === "team";
}

/** Rewrites the component at `path`, if there is one. */
export function updateAt(root: Component, path: Path, change: (component: Component) => Component): Component {
  const component = componentAt(root, path);
  return component ? setAt(root, path, change(component)) : root;
}

export function participantNames(root: Component): string[] {
  return allComponents(root).flatMap(({ component }) => (isParticipant(component) ? [participantName(component)] : []));
}

/** `name`, or if that is taken, the same with the first number that is free. */
export function freshName(name: string, taken: string[]): string {
  const stem = name.replace(/_\d+$/, "");
  let fresh = name;
  for (let number = 2; taken.includes(fresh); number++) fresh = `${stem}_${number}`;
  return fresh;
}

function withFreshName(component: Component, taken: string[]): Component {
  const name = textOf(component.config.name) ?? (typeOf(component) === "team" ? "team" : undefined);
  const fresh = name && freshName(name, taken);
  if (!fresh || fresh === component.config.name) return component;
  return isParticipant(component)
    ? renameParticipant(component, [], fresh)
    : setAt(component, ["config", "name"], fresh);
}

/** A new component that is made to hold a team or an agent comes with one, ready to be opened. */
export function withInnerParts(component: Component, root: Component): Component {
  const slot = [slotFor(component, "team"), slotFor(component, "agent")].find((field) => field?.required);
  if (!slot || component.config[slot.name]) return component;
  if (isKind(component, forEachAgent)) {
    const worker = createComponent(assistantAgent, { name: freshName("worker", participantNames(root)) });
    return setAt(component, ["config", slot.name], worker);
  }
  const name = textOf(component.config.name) ?? freshName("helper", participantNames(root));
  const inner = slot.slot?.includes("team")
    ? createComponent(roundRobinTeam)
    : createComponent(assistantAgent, { name });
  return setAt(component, ["config", slot.name], inner);
}

/** A scripted model belongs to one agent, so it is never given to another. */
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

/** The model that was last put in the document. */
export function sharedModelOf(root: Component): Component | undefined {
  return allComponents(root).findLast(({ component }) => isSharable(component))?.component;
}

/** Gives `model` to everything that needs one and has none. */
export function fillModels(root: Component, model: Component | undefined): Component {
  return model && isSharable(model)
    ? missingModels(root).reduce((result, path) => setAt(result, path, model), root)
    : root;
}

/** The other places that hold the very same model as the one at `path`. */
export function pathsOfSameModel(root: Component, path: Path): Path[] {
  const model = componentAt(root, path);
  if (!model || !isSharable(model)) return [];
  return allComponents(root)
    .filter((placed) => !sameJson(placed.path, path) && sameJson(placed.component, model))
    .map((placed) => placed.path);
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

function place(root: Component, ownerPath: Path, child: Component, type: ComponentType): Added | Refusal | undefined {
  const owner = componentAt(root, ownerPath);
  const holderPath = owner && type === "tool" ? toolHolder(owner, ownerPath) : ownerPath;
  const holder = componentAt(root, holderPath);
  const slot = holder && slotFor(holder, type);
  if (!owner || !holder || !slot) return undefined;
  const at = [...holderPath, "config", slot.name];
  if (slot.type !== "array") {
    return type === "termination" ? addCondition(root, at, child) : { document: setAt(root, at, child), path: at };
  }
  const existing = getAt(root, at);
  const list = Array.isArray(existing) ? existing : [];
  const siblings = allComponents(owner).flatMap(({ component, path }) =>
    path.length ? [participantName(component)] : [],
  );
  const named = withFreshName(child, isParticipant(child) ? participantNames(root) : siblings);
  if (type !== "termination" && list.some((item) => sameJson(item, named))) {
    return { refusal: `${participantName(owner)} has this one already.` };
  }
  const document = updateAt(setAt(root, at, [...list, named]), holderPath, (team) =>
    isParticipant(named) ? (linkRulesOf(team).admit?.(team, participantName(named)) ?? team) : team,
  );
  return { document, path: [...at, list.length] };
}

function refusal(owner: Component | undefined, type: ComponentType): string {
  const isTeam = owner !== undefined && typeOf(owner) === "team";
  if (type === "termination") return "Only a team has stop conditions; add a second agent to make one.";
  if (type === "team" && isTeam && slotFor(owner, "agent")) {
    return "This kind of team holds only agents; add “Team as one agent” and build the team inside it.";
  }
  if (type === "team" || type === "agent") return `There is no place for ${TYPE_NOUNS[type]} here; add it to a team.`;
  const remedy = `${TYPE_NOUNS[type]} on ${type === "code_executor" ? "a code runner" : "an assistant"}.`;
  return owner && !isTeam ? `${participantName(owner)} has no use for this; drop ${remedy}` : `Drop ${remedy}`;
}

/** A for-each passes a model or a tool on to its member. Its one agent is not lost to an empty team, but joins it. */
function addToForEach(root: Component, owner: Placed, child: Component): Added | Refusal | undefined {
  const member = copiedMemberOf(owner);
  if (!member) return undefined;
  const { component, path } = member;
  if (!isParticipant(child)) return addComponent(root, path, child);
  if (typeOf(component) === "team" || typeOf(child) !== "team" || memberNames(child).length) return undefined;
  const added = addComponent(fillModels(setAt(root, path, child), sharedModelOf(root)), path, component);
  return "refusal" in added ? added : { ...added, path };
}

/** What only the outermost part can have, such as inputs and Python modules, moves to the new team. */
export function teamAround(agent: Component): Component {
  const names = ENVELOPE_SETTINGS.filter(({ isOutermostOnly }) => isOutermostOnly).map(({ name }) => name);
  const member = withExtension(agent, Object.fromEntries(names.map((name) => [name, undefined])));
  const team = { ...createComponent(roundRobinTeam, { participants: [member] }), label: agent.label };
  return withExtension(team, pick(extensionOf(agent), names));
}

/**
 * Adds `child` to the component at `path`, or says why it cannot go there. Agents without a model get the team's,
 * and a new model goes to them too.
 */
export function addComponent(root: Component, path: Path, child: Component): Added | Refusal {
  const type = typeOf(child) ?? "tool";
  const isLoneAgent = !path.length && typeOf(root) === "agent";
  if (isLoneAgent && isParticipant(child) && !slotFor(root, type)) {
    return addComponent(teamAround(root), [], child);
  }
  const owner = componentAt(root, path);
  const inForEach = owner && addToForEach(root, { component: owner, path }, child);
  if (inForEach) return inForEach;
  const ownerPath = owner && !slotFor(owner, type) ? unwrapped({ component: owner, path }).path : path;
  const added = place(withToolSet(root, ownerPath, type), ownerPath, child, type);
  if (added && "refusal" in added) return added;
  if (added) {
    const isModelWanted = type === "model" || missingModels(child).length > 0;
    const model = type === "model" ? child : sharedModelOf(root);
    return { ...added, document: isModelWanted ? fillModels(added.document, model) : added.document };
  }
  const [empty] = type === "model" && owner && typeOf(owner) === "team" ? missingModels(root) : [];
  return empty
    ? { document: fillModels(setAt(root, empty, child), child), path: empty }
    : { refusal: refusal(owner, type) };
}

/** Removes a component. A member takes with it the edges and handoffs that lead to it, and the stops that waited for it. */
export function removeComponent(root: Component, path: Path): Component {
  const removed = componentAt(root, path);
  if (!removed || !path.length) return root;
  const name = participantName(removed);
  const without = setAt(root, path, undefined);
  if (path.at(-2) !== "participants") return without;
  const unlinked = updateAt(without, parentPath(path), (team) =>
    memberNames(team).includes(name) ? team : (linkRulesOf(team).forget?.(team, name) ?? team),
  );
  return withoutLostStops(root, unlinked);
}

export function moveItem(root: Component, path: Path, by: number): Component {
  const [listPath, index] = [path.slice(0, -1), Number(path.at(-1))];
  const list = getAt(root, listPath);
  if (!Array.isArray(list) || list[index + by] === undefined) return root;
  return setAt(root, listPath, list.toSpliced(index, 1).toSpliced(index + by, 0, list[index] ?? null));
}

/** The component that holds the one at `path`. */
export function parentPath(path: Path): Path {
  return path.slice(0, Math.max(0, path.lastIndexOf("config")));
}
