// Where a team keeps its rules. These read the document as it is written, which may be invalid.
import { getAt, isObject, type Path } from "@/lib/base/json";
import type { Component } from "../component";

export const SPEAKERS = ["teamwright", "speakers"];
const NODES = ["config", "graph", "nodes"];

function itemPaths(team: Component, list: Path): Path[] {
  const items = getAt(team, list);
  return Array.isArray(items) ? items.map((_, index) => [...list, index]) : [];
}

function edgeRulePaths(team: Component): Path[] {
  const nodes = getAt(team, NODES);
  return Object.keys(isObject(nodes) ? nodes : {})
    .flatMap((name) => itemPaths(team, [...NODES, name, "edges"]))
    .map((edge) => [...edge, "teamwright", "when"]);
}

/** Each `when` that is an object and no function. */
export function rulePaths(team: Component): Path[] {
  return [...edgeRulePaths(team), ...itemPaths(team, SPEAKERS).map((entry) => [...entry, "when"])].filter((path) => {
    const when = getAt(team, path);
    return isObject(when) && !when.function;
  });
}

/** Each place at which a function may stand. */
export function functionPaths(team: Component): Path[] {
  return [...edgeRulePaths(team), ...itemPaths(team, SPEAKERS)].map((holder) => [...holder, "function"]);
}
