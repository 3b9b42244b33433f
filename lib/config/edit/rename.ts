// Graphs, handoffs, rules and templates know a participant or an input only by its name, so they follow a change of it.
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
import { type Component, participantName, withExtension } from "../component";
import { inputsSchemaOf } from "../inputs";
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
import { renameInTemplates } from "../templating/rename";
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

const keys: Rewrite = (value, renaming) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [name(key, renaming), item])) : value;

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

const rule: Rewrite = (value, renaming) => fields({ turns: name, all: each(rule), any: each(rule) })(value, renaming);

const edge = fields({ target: name, activation_group: name, teamwright: fields({ when: rule }) });

const node = fields({ name, edges: each(edge) });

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

const ON_ENVELOPES = fields({
  teamwright: fields({ speakers: each(fields({ after: name, when: rule, next: each(name) })) }),
});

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
    // A for-each names whoever answers inside its member.
    const answerer = kind === forEachAgent ? [...mention, "config", "member", "config"] : mention;
    const means = (place: Path): boolean =>
      competing.every((rival) => scopeDepth(rival, place) < scopeDepth(path, place));
    const own = means(mention) ? renameInTemplates(component, root, { within: "agents", from, to }) : component;
    if (!means(answerer)) return own;
    const isCall = isTool && kind === functionCallCondition && textOf(own.config.function_name) === from;
    const config = isCall
      ? { ...own.config, function_name: to }
      : (REFERENCES.get(kind)?.(own.config, { from, to }) ?? own.config);
    const result = ON_ENVELOPES({ ...own, config }, { from, to }) as Component;
    return sameJson(result, component) ? component : result;
  });
}

/** The JSON Schema of an object, in which one field has another name and keeps its place. */
export function withFieldRenamed(schema: JsonObject, from: string, to: string): JsonObject {
  return fields({ properties: keys, required: each(name), examples: each(keys) })(schema, { from, to }) as JsonObject;
}

/** Gives one of the team's inputs another name, also in the templates that use it. */
export function renameInput(root: Component, from: string, to: string): Component {
  const schema = inputsSchemaOf(root);
  if (!schema) return root;
  const renamed = withExtension(root, { inputs: withFieldRenamed(schema, from, to) });
  return mapComponents(renamed, (component) => renameInTemplates(component, root, { within: "inputs", from, to }));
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
