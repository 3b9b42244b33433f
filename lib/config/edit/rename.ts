// Graphs, handoffs, filters and stop conditions know a participant only by its name, so they follow a change of it.
import {
  getAt,
  isObject,
  type Json,
  type JsonObject,
  type Path,
  sameJson,
  setAt,
  startsWithPath,
  textOf,
} from "@/lib/base/json";
import { type Component, participantName } from "../component";
import type { Kind } from "../kind";
import { assistantAgent } from "../kinds/agents/agents";
import { forEachAgent } from "../kinds/agents/for-each";
import { completeHandoff } from "../kinds/agents/handoffs";
import { messageFilterAgent } from "../kinds/agents/wrapper-agents";
import {
  functionCallCondition,
  handoffCondition,
  sourceMatchCondition,
  textMessageCondition,
} from "../kinds/teams/conditions";
import { graphTeam } from "../kinds/teams/teams";
import { findKind, typeOf } from "../registry";
import { allComponents, componentAt, mapComponents } from "../walk";

interface NameChange {
  from: string;
  to: string;
}

/** Rewrites one value. What does not have the expected shape is left as it is, since the document may be invalid. */
type Rewrite = (value: Json, renaming: NameChange) => Json;

const name: Rewrite = (value, { from, to }) => (value === from ? to : value);

function each(rewrite: Rewrite): Rewrite {
  return (value, renaming) => (Array.isArray(value) ? value.map((item) => rewrite(item, renaming)) : value);
}

function fields(rewrites: Record<string, Rewrite>): Rewrite {
  return (value, renaming) =>
    Object.entries(rewrites).reduce((result, [key, rewrite]) => {
      const field = getAt(result, [key]);
      return field === undefined ? result : setAt(result, [key], rewrite(field, renaming));
    }, value);
}

/** One of the texts that a handoff makes from its target, unless the user has written another. */
function handoffText(key: "name" | "description" | "message"): Rewrite {
  const textFor = (target: string): string => completeHandoff({ target })[key];
  return (value, { from, to }) => (value === textFor(from) ? textFor(to) : value);
}

const handoffFields = fields({
  target: name,
  name: handoffText("name"),
  description: handoffText("description"),
  message: handoffText("message"),
});

const handoff: Rewrite = (value, renaming) =>
  getAt(value, ["target"]) === renaming.from ? handoffFields(value, renaming) : name(value, renaming);

const node = fields({ name, edges: each(fields({ target: name, activation_group: name })) });

const nodes: Rewrite = (value, renaming) => {
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [name(key, renaming), item && node(item, renaming)]);
  return Object.fromEntries(entries);
};

const REFERENCES = new Map<Kind | undefined, Rewrite>([
  [graphTeam, fields({ graph: fields({ nodes, default_start_node: name }) })],
  [assistantAgent, fields({ handoffs: each(handoff) })],
  [messageFilterAgent, fields({ filter: fields({ per_source: each(fields({ source: name })) }) })],
  [forEachAgent, fields({ answer_from: name })],
  [handoffCondition, fields({ target: name })],
  [sourceMatchCondition, fields({ sources: each(name) })],
  [textMessageCondition, fields({ source: name })],
  [functionCallCondition, fields({ function_name: handoffText("name") })],
]);

/** A filter and the agent inside it count as one participant of their team. */
function participantPathOf(path: Path): Path {
  return path.at(-1) === "wrapped_agent" ? participantPathOf(path.slice(0, -2)) : path;
}

/** How near the participant at `path` is to a mention of its name: the depth of its team, if the mention is in that. */
function scopeDepth(path: Path, mention: Path): number {
  const participantPath = participantPathOf(path);
  const team = participantPath.slice(0, Math.max(0, participantPath.lastIndexOf("config")));
  return startsWithPath(mention, team) ? team.length : -1;
}

function pathsOfNamed(root: Component, wanted: string): Path[] {
  return allComponents(root)
    .filter(({ component }) => ["agent", "team"].includes(typeOf(component) ?? "agent"))
    .flatMap(({ component, path }) => (participantName(component) === wanted ? [path] : []));
}

/**
 * Gives the agent or team at `path` another name, and rewrites whatever names it. Where several participants have the
 * old name, a mention means the one in the nearest team. If a teammate has the new name, the mentions stay as they are,
 * because they could not be told apart afterwards.
 */
export function renameParticipant(root: Component, path: Path, to: string): Component {
  const participant = componentAt(root, path);
  if (!participant) return root;
  const from = participantName(participant);
  const isOwn = (other: Path): boolean => sameJson(participantPathOf(other), participantPathOf(path));
  const sameNamed = pathsOfNamed(root, from);
  const renamed = [path, ...sameNamed.filter(isOwn)].reduce(
    (result, own) => setAt(result, [...own, "config", "name"], to),
    root,
  );
  const competing = [...sameNamed, ...pathsOfNamed(root, to).filter((other) => isTeammate(other, path))].filter(
    (other) => !isOwn(other),
  );
  const isTool = path.at(-1) === "agent";
  return mapComponents(renamed, (component, mention) => {
    const kind = findKind(component.provider);
    const rewrite = REFERENCES.get(kind);
    if (!rewrite || competing.some((rival) => scopeDepth(rival, mention) >= scopeDepth(path, mention)))
      return component;
    const isCall = isTool && kind === functionCallCondition && textOf(component.config.function_name) === from;
    const config = isCall ? { ...component.config, function_name: to } : rewrite(component.config, { from, to });
    return sameJson(config, component.config) ? component : { ...component, config: config as JsonObject };
  });
}

/** Whether a teammate of the participant at `path` has this name. */
export function isNameTaken(root: Component, path: Path, wanted: string): boolean {
  return pathsOfNamed(root, wanted).some(
    (other) => isTeammate(other, path) && !sameJson(participantPathOf(other), participantPathOf(path)),
  );
}

/** After an edit to a list of handoffs, the texts that were made from an old target follow the new one. */
export function followTargets(before: Json | undefined, after: Json | undefined): Json | undefined {
  if (!Array.isArray(before) || !Array.isArray(after) || before.length !== after.length) return after;
  const changed = after.flatMap((item, index) => (sameJson(item, before[index]) ? [] : [index]));
  const [index] = changed;
  if (index === undefined || changed.length > 1) return after;
  const [from, to] = [before, after].map((list) => getAt(list, [index, "target"]));
  if (typeof from !== "string" || typeof to !== "string") return after;
  return after.with(index, handoffFields(after[index] ?? null, { from, to }));
}

function isTeammate(one: Path, other: Path): boolean {
  return sameJson(participantPathOf(one).slice(0, -1), participantPathOf(other).slice(0, -1));
}
