// What changed between two versions of a team, in plain words.
import { getAt, isObject, type Json, type JsonObject, omit, sameJson, textOf } from "@/lib/base/json";
import { type Component, componentsIn, extensionOf, isComponent } from "../component";
import { INTERNAL_KEYS } from "../envelope/settings";
import { type Field, fieldsOf } from "../fields";
import { linkOf } from "../library-link";
import { shortNameOf } from "../part-name";
import { findKind, typeOf } from "../registry";
import { speakersSchema } from "../rules/rule";
import { speakerSentence } from "../rules/sentence";
import { referencesIn } from "../secrets/credentials";
import { edgeLabel } from "./links/graph-edges";
import { WHEN } from "./links/graph-groups";

export interface Difference {
  sign: "added" | "removed" | "changed";
  /** The names that lead to the part that it is in. Empty for the team itself. */
  place: string[];
  /** Such as "Agent critic added". */
  text: string;
  /** A text that is long enough to be compared word by word. */
  words?: { before: string; after: string };
}

type UnplacedDifference = Omit<Difference, "place">;

const LONGEST_INLINE = 48;

const NOUNS: Record<string, string> = {
  team: "Team",
  agent: "Agent",
  model: "Model",
  tool: "Tool",
  workbench: "Tool set",
  termination: "Stop condition",
  memory: "Memory",
};

/** Envelope keys that a person sees. The others are versions and types, which follow from the provider. */
const ENVELOPE_TITLES = { label: "Title", description: "Note" };
/** Keys under `teamwright` that hold Teamwright's own records, which the user does not edit. */
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const isEmpty = (value: Json | undefined): boolean =>
  [null, "", [], {}].some((empty) => sameJson(value ?? null, empty));

function nameOf(component: Component): string {
  const { conditions } = component.config;
  const isCombination = typeOf(component) === "termination" && Array.isArray(conditions);
  if (!isCombination) return shortNameOf(component);
  return componentsIn(conditions)
    .map(nameOf)
    .join(/\.And/.test(component.provider) ? " and " : " or ");
}

const titled = (component: Component): string => `${NOUNS[typeOf(component) ?? ""] ?? "Part"} ${nameOf(component)}`;

/** Nested values read as "key: value" lines. */
function spell(value: Json | undefined): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  if (Array.isArray(value)) return value.map(spell).join(value.some(isObject) ? "\n" : ", ");
  if (!isObject(value)) return String(value ?? "");
  const entries = Object.entries(value).filter(([, item]) => !isEmpty(item));
  return entries.map(([key, item]) => `${key}:${isObject(item) ? "\n" : " "}${spell(item)}`).join("\n");
}

function ofValue(title: string, before: Json | undefined, after: Json | undefined): UnplacedDifference[] {
  if (sameJson(before, after) || (isEmpty(before) && isEmpty(after))) return [];
  if (typeof after === "boolean") return [{ sign: "changed", text: `${title}: turned ${spell(after)}` }];
  const [was, is] = [spell(before), spell(after)];
  const sign = isEmpty(before) ? "added" : isEmpty(after) ? "removed" : "changed";
  if ([was, is].some((text) => text.length > LONGEST_INLINE || text.includes("\n")))
    return [{ sign, text: `${title} ${sign}`, words: { before: was, after: is } }];
  const texts = {
    added: `set to “${is}”`,
    removed: `cleared (was “${was}”)`,
    changed: `changed from “${was}” to “${is}”`,
  };
  return [{ sign, text: `${title} ${texts[sign]}` }];
}

/** Compares two collections whose members are known by a phrase. */
function ofMembers(before: Map<string, Json>, after: Map<string, Json>): UnplacedDifference[] {
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((name): UnplacedDifference[] => {
    if (!before.has(name)) return [{ sign: "added", text: `${name} added` }];
    if (!after.has(name)) return [{ sign: "removed", text: `${name} removed` }];
    return ofValue(`${name}: details`, before.get(name), after.get(name));
  });
}

function handoffsIn(list: Json | undefined): Map<string, Json> {
  return new Map(
    (Array.isArray(list) ? list : []).map((handoff) =>
      isObject(handoff) ? [`Handoff to ${handoff.target}`, omit(handoff, "target")] : [`Handoff to ${handoff}`, {}],
    ),
  );
}

/** The code and settings of a rule's function, which its sentence leaves out. */
function functionIn(rule: Json | undefined): JsonObject {
  const tool = getAt(rule, ["function"]);
  return isComponent(tool) ? { ...tool.config, ...omit(extensionOf(tool), ...INTERNAL_KEYS) } : {};
}

/** A line for each rule, in their order. */
function speakersIn(team: Component): Json | undefined {
  const { speakers } = extensionOf(team);
  const lines = speakersSchema
    .safeParse(speakers)
    .data?.flatMap((rule) => [`${speakerSentence(rule)}.`, spell(functionIn(rule))]);
  return lines ? lines.filter(Boolean).join("\n") : speakers;
}

function edgesIn(graph: Json | undefined): Map<string, Json> {
  const nodes = getAt(graph, ["nodes"]);
  const edges = Object.entries(isObject(nodes) ? nodes : {}).flatMap(([source, node]) => {
    const list = getAt(node, ["edges"]);
    return (Array.isArray(list) ? list : []).filter(isObject).map((edge): [string, Json] => {
      const name = `Edge from ${source} to ${edge.target}`;
      const details = omit(edge, "target", "condition", "teamwright");
      if (!getAt(edge, WHEN)) return [textOf(edge.condition) ? `${name} when “${edge.condition}”` : name, details];
      return [`${name} (${edgeLabel(edge)})`, { ...details, ...functionIn(getAt(edge, WHEN)) }];
    });
  });
  return new Map(edges);
}

function ofGraph(before: Json | undefined, after: Json | undefined): UnplacedDifference[] {
  const nodes = getAt(after, ["nodes"]);
  const both = (...path: string[]): [Json | undefined, Json | undefined] => [getAt(before, path), getAt(after, path)];
  return [
    ...ofMembers(edgesIn(before), edgesIn(after)),
    ...ofValue("First step", ...both("default_start_node")),
    ...Object.keys(isObject(nodes) ? nodes : {}).flatMap((name) => {
      const [was, is] = both("nodes", name, "activation");
      return ofValue(`What ${name} waits for`, was ?? "all", is ?? "all");
    }),
  ];
}

function ofField(field: Field, before: Json | undefined, after: Json | undefined): UnplacedDifference[] {
  const title = field.title ?? field.name;
  if (field.name === "handoffs") return ofMembers(handoffsIn(before), handoffsIn(after));
  if (field.name === "graph") return ofGraph(before, after);
  // A key that has just been typed is not yet a reference.
  const hidden = (value: Json | undefined): Json | undefined =>
    field.widget === "secret" && textOf(value) ? referencesIn(String(value)).join(", ") || "a new key" : value;
  return ofValue(title, hidden(before ?? field.default), hidden(after ?? field.default));
}

/** An agent under a new name is the same agent only if most of its other settings are unchanged. */
function isRenamed(earlier: Component | undefined, part: Component): boolean {
  if (earlier?.provider !== part.provider) return false;
  const keys = Object.keys(omit({ ...earlier.config, ...part.config }, "name"));
  const changed = keys.filter((key) => !sameJson(earlier.config[key], part.config[key]));
  return typeOf(part) !== "agent" || changed.length <= keys.length / 4;
}

/** Matches each part with its earlier version: the same name first, then the same kind with another name. */
function pair(before: Component[], after: Component[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const free = new Set(before.keys());
  const [earlierNames, names] = [before.map(nameOf), after.map(nameOf)];
  const rules = [
    (from: number, to: number) => earlierNames[from] === names[to],
    (from: number, _to: number, part: Component) => isRenamed(before[from], part),
  ];
  for (const rule of rules) {
    for (const [to, part] of after.entries()) {
      const from = pairs.has(to) ? undefined : [...free].find((index) => rule(index, to, part));
      if (from === undefined) continue;
      pairs.set(to, from);
      free.delete(from);
    }
  }
  return pairs;
}

function ofSlot(field: Field, before: Component[], after: Component[], place: string[]): Difference[] {
  const pairs = pair(before, after);
  const kept = new Set(pairs.values());
  const gone = before.filter((_, index) => !kept.has(index));
  const order = [...after.keys()].flatMap((index) => pairs.get(index) ?? []);
  const isReordered = order.some((from, index) => from < (order[index - 1] ?? 0));
  const reordering = `${field.title ?? field.name} reordered: ${after.map(nameOf).join(", ")}`;
  return [
    ...gone.map((part): Difference => ({ sign: "removed", place, text: `${titled(part)} removed` })),
    ...after.flatMap((part, index): Difference[] => {
      const earlier = before[pairs.get(index) ?? -1];
      if (!earlier) return [{ sign: "added", place, text: `${titled(part)} added` }];
      const step = { model: "Model", termination: "Stops when" }[String(typeOf(part))] ?? nameOf(part);
      return ofComponent(earlier, part, place.at(-1) === step ? place : [...place, step]);
    }),
    ...(isReordered ? [{ sign: "changed", place, text: reordering } as const] : []),
  ];
}

function ofEnvelope(before: Component, after: Component): UnplacedDifference[] {
  const kindName = ({ provider }: Component): string => findKind(provider)?.label ?? provider;
  const settingsOf = (component: Component): JsonObject => omit(extensionOf(component), ...INTERNAL_KEYS, "speakers");
  const [was, is] = [settingsOf(before), settingsOf(after)];
  const [wasLinked, isLinked] = [before, after].map((component) => linkOf(component)?.isEdited === false);
  return [
    ...ofValue("Kind", kindName(before), kindName(after)),
    ...Object.entries(ENVELOPE_TITLES).flatMap(([key, title]) => ofValue(title, before[key], after[key])),
    ...Object.keys({ ...was, ...is }).flatMap((key) =>
      ofValue(capitalised(key.replaceAll("_", " ")), was[key], is[key] ?? (was[key] === true ? false : undefined)),
    ),
    ...ofValue("Speaker rules", speakersIn(before), speakersIn(after)),
    ...ofValue("Link to the Library", wasLinked, isLinked),
  ];
}

function ofComponent(before: Component, after: Component, place: string[]): Difference[] {
  if (sameJson(before, after)) return [];
  const known = [after, before].flatMap(({ provider }) => {
    const kind = findKind(provider);
    return kind ? fieldsOf(kind) : [];
  });
  const present = Object.keys({ ...before.config, ...after.config });
  const fields = present.map((name) => known.find((field) => field.name === name) ?? { name, required: false });
  const holdsParts = ({ name }: Field): boolean => [before.config[name], after.config[name]].flat().some(isComponent);
  const own = fields
    .filter((field) => !holdsParts(field))
    .flatMap((field) => ofField(field, before.config[field.name], after.config[field.name]));
  const inner = fields
    .filter(holdsParts)
    .flatMap((field) =>
      ofSlot(field, componentsIn(before.config[field.name]), componentsIn(after.config[field.name]), place),
    );
  return [...[...ofEnvelope(before, after), ...own].map((local) => ({ ...local, place })), ...inner];
}

/** Empty only if nothing differs. Cards that have moved count only when nothing else has changed. */
export function differences(before: Component, after: Component): Difference[] {
  if (sameJson(before, after)) return [];
  const found = ofComponent(before, after, []);
  return found.length ? found : [{ sign: "changed", place: [], text: "Only the layout changed" }];
}
