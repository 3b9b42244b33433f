// The graph of a GraphFlow team, and what can be read off it without running it.

import { z } from "zod";
import { groupBy } from "@/lib/base/group-by";
import { getAt, isObject, type JsonObject, setAt } from "@/lib/base/json";
import type { Component } from "./component";
import { type When, whenSchema } from "./rules/rule";

const activationSchema = z.enum(["all", "any"]);

const edgeSchema = z.object({
  target: z.string().meta({ title: "Goes to" }),
  condition: z.string().nullish().meta({ title: "Only if the reply contains", description: "Case counts." }),
  activation_group: z.string().nullish().meta({
    title: "Group",
    description: "Each group of edges into a step starts it on its own. Give an edge that loops back its own group.",
  }),
  activation_condition: activationSchema.nullish().meta({ title: "The group waits for" }),
  teamwright: z.looseObject({ when: whenSchema.nullish() }).nullish().meta({ widget: "hidden" }),
});

const nodeSchema = z.object({
  name: z.string().meta({ title: "Agent" }),
  edges: z.array(edgeSchema).default([]).meta({ title: "Next steps" }),
  activation: activationSchema.nullish().meta({
    title: "Waits for",
    description: "All of the edges that have no group of their own, or any one of them.",
  }),
});

export const graphSchema = z.object({
  nodes: z.record(z.string(), nodeSchema).meta({ title: "Steps" }),
  default_start_node: z.string().nullish().meta({
    title: "First step",
    description: "Without one, every step that no edge leads to starts.",
  }),
});

/** Python wants each node to repeat its key as its name. */
export function nameNodes(team: Component, note: (text: string) => void): Component {
  const path = ["config", "graph", "nodes"];
  const nodes = getAt(team, path);
  const unnamed = Object.entries(isObject(nodes) ? nodes : {}).filter(([, node]) => isObject(node) && !node.name);
  if (unnamed.length) note("A graph node without a name was given its key as its name.");
  return unnamed.reduce((result, [key]) => setAt(result, [...path, key, "name"], key), team);
}

/** What Python wants in place of each null in a graph, by its dotted name in the team's config. */
export function fillGraphNulls(config: JsonObject): JsonObject {
  const nodes = getAt(config, ["graph", "nodes"]);
  const wanted = Object.entries(isObject(nodes) ? nodes : {}).flatMap(([name, node]): [string, string][] => {
    const edges = getAt(node, ["edges"]);
    const ofEdges = (Array.isArray(edges) ? edges : []).flatMap((_, index): [string, string][] => [
      [`graph.nodes.${name}.edges.${index}.activation_group`, ""],
      [`graph.nodes.${name}.edges.${index}.activation_condition`, "all"],
    ]);
    return [[`graph.nodes.${name}.activation`, "all"], ...ofEdges];
  });
  return Object.fromEntries(wanted.filter(([name]) => getAt(config, name.split(".")) === null));
}

/** No reply contains it. */
const NEVER = "<decided by a Teamwright rule>";

/**
 * Python loads a loop only if a condition leads out of it, and a step only if all or none of its edges have one. So an
 * edge with a rule gets a condition that never holds, and a plain edge beside it one that always does.
 */
export function standInConditions(config: JsonObject): JsonObject {
  const nodes = getAt(config, ["graph", "nodes"]);
  const wanted = Object.entries(isObject(nodes) ? nodes : {}).flatMap(([name, node]) => {
    const edges = getAt(node, ["edges"]);
    const rules = (Array.isArray(edges) ? edges : []).map((edge) => getAt(edge, ["teamwright", "when"]));
    if (!rules.some(Boolean)) return [];
    return rules.map((when, index) => [`graph.nodes.${name}.edges.${index}.condition`, when ? NEVER : ""]);
  });
  return Object.fromEntries(wanted);
}

export type Graph = z.output<typeof graphSchema>;
export type Activation = z.output<typeof activationSchema>;

/** An edge with its defaults applied. `index` is its place among the edges of its source. */
export interface Link {
  source: string;
  index: number;
  target: string;
  /** AutoGen's. An edge that has a rule has none, since the rule decides in its place. */
  condition: string | undefined;
  when?: When | undefined;
  group: string;
  activation: Activation;
}

/** The edges of one group into one node. Each group starts its node on its own. */
export interface ActivationGroup {
  target: string;
  group: string;
  activation: Activation;
  links: Link[];
}

export function linksOf(graph: Graph): Link[] {
  return Object.entries(graph.nodes).flatMap(([source, { edges }]) =>
    edges.map(({ target, condition, activation_group, activation_condition, teamwright }, index) => ({
      source,
      index,
      target,
      condition: teamwright?.when ? undefined : (condition ?? undefined),
      when: teamwright?.when ?? undefined,
      group: activation_group || target,
      activation: activation_condition ?? "all",
    })),
  );
}

/** Whether a reply can leave this edge untaken. */
export function isConditional({ condition, when }: Link): boolean {
  return condition !== undefined || when !== undefined;
}

/** Python writes `all` on every edge that says nothing, so a node's own `any` overrides it in the default group. */
export function activationGroupsOf(graph: Graph): ActivationGroup[] {
  const activationGroups = new Map<string, ActivationGroup>();
  for (const link of linksOf(graph)) {
    const { target, group } = link;
    const key = JSON.stringify([target, group]);
    const activation = group === target && graph.nodes[target]?.activation === "any" ? "any" : link.activation;
    const activationGroup = activationGroups.get(key) ?? { target, group, activation, links: [] };
    activationGroup.links.push(link);
    activationGroups.set(key, activationGroup);
  }
  return [...activationGroups.values()];
}

export function startNodesOf(graph: Graph): string[] {
  if (graph.default_start_node) return [graph.default_start_node];
  const targets = new Set(linksOf(graph).map(({ target }) => target));
  return Object.keys(graph.nodes).filter((name) => !targets.has(name));
}

/** The items that leave each node, in the order given. */
export function bySource<Item extends { source: string }>(items: Item[]): Map<string, Item[]> {
  return groupBy(items, ({ source }) => source);
}

/** These nodes, and those that the edges lead to from them. */
export function reachedFrom(roots: string[], leaving: Map<string, Link[]>): Set<string> {
  const reached = new Set(roots);
  for (const name of reached) for (const { target } of leaving.get(name) ?? []) reached.add(target);
  return reached;
}

/** The links of one cycle, in order, if these links hold any. */
export function findCycle(links: Link[]): Link[] | undefined {
  const leaving = bySource(links);
  // Each list is used up from its end.
  for (const list of leaving.values()) list.reverse();
  const explored = new Set<string>();
  for (const root of leaving.keys()) {
    // Depth first without recursion, since a file decides the depth.
    const path: Link[] = [];
    const depths = new Map([[root, 0]]);
    for (let node: string | undefined = root; node !== undefined; ) {
      const left: Link[] = leaving.get(node) ?? [];
      while (left.length && explored.has((left.at(-1) as Link).target)) left.pop();
      const link: Link | undefined = left.at(-1);
      if (link) {
        path.push(link);
        if (depths.has(link.target)) return path.slice(depths.get(link.target));
        depths.set(link.target, path.length);
      } else {
        explored.add(node);
      }
      node = link ? link.target : path.pop()?.source;
    }
  }
  return undefined;
}

/** The nodes that would run if every condition held. */
export function reachableNodesOf(graph: Graph): Set<string> {
  const leaving = bySource(
    activationGroupsOf(graph).flatMap(({ target, activation, links }) => {
      const countdown = { target, left: activation === "any" ? 1 : links.length };
      return links.map(({ source }) => ({ source, countdown }));
    }),
  );
  const reached = new Set(startNodesOf(graph));
  for (const node of reached) {
    for (const { countdown } of leaving.get(node) ?? []) if (--countdown.left === 0) reached.add(countdown.target);
  }
  return reached;
}
