// A limit on turns that ends the run before an edge has counted its own.
import { spendIfSpare } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { graphOf } from "../edit/links/graph-groups";
import { countsTurns } from "../edit/rule-logic";
import { bySource, type Graph, type Link, linksOf, reachedFrom } from "../graph";
import { joinsOf } from "../graph-joins";
import { comparisonsIn, isRule } from "../rules/rule";
import type { TeamWarning } from "./join-problems";

/** A run that reaches its turn limit ends as completed, also where one more round would have ended it as failed. */
function earlyLimit(team: Component, graph: Graph, links: Link[]): TeamWarning[] {
  const [limit, joins] = [team.config.max_turns, joinsOf(graph)];
  const entering = bySource(links.map((link) => ({ ...link, source: link.target, target: link.source })));
  const [longest] = links
    .flatMap(({ when, target }) => (isRule(when) ? comparisonsIn(when) : []).map(([count]) => ({ ...count, target })))
    .flatMap(({ turns = "", op, value, target }) => {
      const [loop] = joins.get(turns)?.loops.toSorted((one, other) => one.size - other.size) ?? [];
      if (!loop || typeof value !== "number" || (op !== "greater_than" && op !== "equals")) return [];
      const further = op === "equals" ? value - 1 : value;
      return [{ target, needed: Math.ceil(reachedFrom([turns], entering).size + further * loop.size) }];
    })
    .sort((one, other) => other.needed - one.needed);
  if (typeof limit !== "number" || !longest || longest.needed <= limit) return [];
  const [path, value] = [["config", "max_turns"], longest.needed + joins.size];
  const message = `The limit of ${limit} turns may end the run before the count of turns leads to ${longest.target}; raise it.`;
  return [{ path, message, fix: { label: `Allow ${value} turns`, path, value } }];
}

export function countProblems(team: Component): TeamWarning[] {
  const graph = graphOf(team);
  const links = graph ? linksOf(graph) : [];
  if (!graph || !links.some(({ when }) => isRule(when) && countsTurns(when))) return [];
  const size = links.reduce((sum, { when }) => sum + (isRule(when) ? comparisonsIn(when).length : 1), 0);
  // Every pair of edges may be compared, and a graph too large for that still runs.
  return spendIfSpare(size * size * 16) ? earlyLimit(team, graph, links) : [];
}
