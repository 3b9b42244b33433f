import { spendIfSpare } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { graphOf, NODES, withChosenStart } from "../edit/links/graph-groups";
import { bySource, linksOf, reachedFrom, startNodesOf } from "../graph";
import type { TeamWarning } from "./join-problems";

/** The steps that lead into a graph and would start it, if it did not name another start. */
export function startProblems(team: Component): TeamWarning[] {
  const graph = graphOf(team);
  const start = graph?.default_start_node;
  if (!graph || !start) return [];
  const links = linksOf(graph);
  const leaving = bySource(links);
  const skipped = startNodesOf({ ...graph, default_start_node: undefined }).filter(
    (step) => step !== start && leaving.has(step),
  );
  if (!skipped.length || !spendIfSpare(links.length ** 2 * 8)) return [];
  const value = withChosenStart(team, undefined);
  const restarted = graphOf(value);
  // It is no remedy if the present start would then never speak.
  if (!restarted || !reachedFrom(startNodesOf(restarted), leaving).has(start)) return [];
  return skipped.map((step) => ({
    path: [...NODES, step],
    message: `${step} never speaks, since ${start} is set to start; start with ${step}, or draw an edge to it.`,
    fix: { label: `Start with ${step}`, path: [], value },
  }));
}
