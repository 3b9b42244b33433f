// The objects of one component that can have a `teamwright` key, and the settings that each of them takes.
import { getAt, isObject, type JsonObject, type Path } from "@/lib/base/json";
import type { Component } from "../component";
import type { Kind } from "../kind";
import { ENVELOPE_SETTINGS, type EnvelopeSetting } from "./settings";

export interface Holder {
  /** From the component. */
  path: Path;
  object: JsonObject;
  settings: EnvelopeSetting[];
  /** Such as `the edge from “a” to “b”`. The envelope itself has none. */
  title?: string;
}

export function settingsOf(kind: Kind, isOutermost: boolean, on?: EnvelopeSetting["on"]): EnvelopeSetting[] {
  if (kind.runnable === false) return [];
  return ENVELOPE_SETTINGS.filter(
    (setting) => setting.on === on && setting.appliesTo(kind) && (isOutermost || !setting.isOutermostOnly),
  );
}

const NODES = ["config", "graph", "nodes"];

function holdersInGraph(team: Component, kind: Kind): Holder[] {
  const nodes = getAt(team, NODES);
  if (kind.type !== "team" || !isObject(nodes)) return [];
  const [ofNode, ofEdge] = [settingsOf(kind, true, "node"), settingsOf(kind, true, "edge")];
  return Object.entries(nodes).flatMap(([name, node]): Holder[] => {
    if (!isObject(node)) return [];
    const edges = (Array.isArray(node.edges) ? node.edges : []).flatMap((edge, index): Holder[] => {
      if (!isObject(edge)) return [];
      const title = `the edge from “${name}” to “${edge.target}”`;
      return [{ path: [...NODES, name, "edges", index], object: edge, settings: ofEdge, title }];
    });
    return [{ path: [...NODES, name], object: node, settings: ofNode, title: `the node “${name}”` }, ...edges];
  });
}

export function holdersIn(component: Component, kind: Kind, isOutermost: boolean): Holder[] {
  return [{ path: [], object: component, settings: settingsOf(kind, isOutermost) }, ...holdersInGraph(component, kind)];
}
