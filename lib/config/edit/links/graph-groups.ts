// Writes what follows from a graph's edges: its first step and its groups. What a user or a file chose stays.
import { getAt, isObject, type Json, type Path, sameJson, setAt, textOf } from "@/lib/base/json";
import { type Component, extensionOf, withExtension } from "../../component";
import { type ActivationGroup, bySource, type Graph, graphSchema } from "../../graph";
import { behaveAlike, edgeKey, impliedStartOf, joinsOf, writtenGroupsOf } from "../../graph-joins";
import { listAt } from "./link-rules";

export const NODES = ["config", "graph", "nodes"];
export const START = ["config", "graph", "default_start_node"];
/** From an edge. */
export const WHEN = ["teamwright", "when"];

export function graphOf(team: Component): Graph | undefined {
  return graphSchema.safeParse(team.config.graph).data;
}

export function edgesPath(step: string): Path {
  return [...NODES, step, "edges"];
}

export function keyOfEdge(source: string, edge: Json | undefined): string {
  const [target = "", condition] = ["target", "condition"].map((key) => textOf(getAt(edge, [key])));
  return edgeKey({ source, target, condition, when: getAt(edge, WHEN) });
}

/** Rewrites the edges of these groups in their places, with a copy for each group that an edge counts in. */
export function withGroups(team: Component, groups: ActivationGroup[]): Component {
  const entries = groups.flatMap(({ group, activation, links }) =>
    links.map((link) => ({ source: link.source, key: edgeKey(link), group, activation })),
  );
  return [...bySource(entries)].reduce((result, [source, own]) => {
    const edges = listAt(result, edgesPath(source));
    const keys = edges.map((edge) => keyOfEdge(source, edge));
    const rewritten = edges.flatMap((edge, index): Json[] => {
      const key = keyOfEdge(source, edge);
      const copies = own.filter((entry) => entry.key === key);
      if (!copies.length || !isObject(edge)) return [edge];
      if (keys.indexOf(key) < index) return [];
      return copies.map(({ group, activation }) => ({
        ...edge,
        activation_group: group,
        activation_condition: activation,
      }));
    });
    return setAt(result, edgesPath(source), rewritten);
  }, team);
}

/** Without a name, the edges decide where the graph starts. */
export function withChosenStart(team: Component, name: string | undefined): Component {
  return followingEdges(team, withExtension(setAt(team, START, name), { chosen_start: name ? true : undefined }));
}

/** A file that begins with a loop has to name a start, so naming the implied one is no choice. */
function withStart(after: Component, was: Graph, graph: Graph): Component {
  const start = graph.default_start_node;
  const isChosen = extensionOf(after).chosen_start === true || start !== impliedStartOf(was);
  if (start && Object.hasOwn(graph.nodes, start) && isChosen) return after;
  return withExtension(setAt(after, START, impliedStartOf(graph)), { chosen_start: undefined });
}

function spelling(groups: ActivationGroup[] = []): string[] {
  return groups
    .flatMap(({ group, activation, links }) => links.map((link) => `${edgeKey(link)} ${group} ${activation}`))
    .sort();
}

/** `after`, in which each step that waited as its edges implied in `before` still does. */
export function followingEdges(before: Component, after: Component): Component {
  const [was, edited] = [graphOf(before), graphOf(after)];
  if (!was || !edited) return after;
  const started = withStart(after, was, edited);
  const graph = { ...edited, default_start_node: textOf(getAt(started, START)) };
  const [oldJoins, oldGroups, groups] = [joinsOf(was), writtenGroupsOf(was), writtenGroupsOf(graph)];
  const changed = [...joinsOf(graph)].filter(([step, join]) => {
    const [implied, written] = [oldJoins.get(step)?.groups, oldGroups.get(step)];
    if (graph.nodes[step]?.activation === "any" || !behaveAlike(implied, written)) return false;
    // A file's own names for its groups stay for as long as they do the same.
    return sameJson(spelling(implied), spelling(written))
      ? !sameJson(spelling(join.groups), spelling(groups.get(step)))
      : !behaveAlike(join.groups, groups.get(step));
  });
  return withGroups(
    started,
    changed.flatMap(([, join]) => join.groups),
  );
}
