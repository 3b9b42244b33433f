// The edges that count turns, and would not do what they seem to say.
import { getAt } from "@/lib/base/json";
import { spendIfSpare } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { setWhen } from "../edit/links/graph-edges";
import { edgesPath, graphOf } from "../edit/links/graph-groups";
import { countsTurns, excludeEachOther, givingWay } from "../edit/rule-logic";
import { bySource, type Graph, type Link, linksOf, reachedFrom } from "../graph";
import { flowOf, joinsOf } from "../graph-joins";
import { comparisonsIn, isRule, type Rule } from "../rules/rule";
import type { TeamWarning } from "./join-problems";

/** As a rule. An edge that a function decides has none. */
function ruleOf({ when, condition }: Link): Rule | undefined {
  if (isRule(when)) return when;
  return condition ? { op: "contains", value: condition } : undefined;
}

/** Every edge whose rule holds is taken, so “after three turns” also holds when the third is an approval. */
function overlaps(team: Component, graph: Graph, size: number): TeamWarning[] {
  const { forward, returns } = flowOf(graph);
  const ruled = [...forward, ...returns].flatMap((link) => {
    const rule = ruleOf(link);
    // The way out comes before the count, and the count before another round.
    return rule ? [{ ...link, rule, rank: countsTurns(rule) ? 1 : returns.includes(link) ? 2 : 0 }] : [];
  });
  return [...bySource(ruled)].flatMap(([source, siblings]) =>
    siblings.flatMap((loser): TeamWarning[] => {
      const winner = siblings.find(({ rank, rule }) => loser.rank - rank === 1 && !excludeEachOther(rule, loser.rule));
      if (!winner) return [];
      const path = [...edgesPath(source), loser.index];
      const message = `One reply of ${source} can lead to both ${winner.target} and ${loser.target}; make their rules exclude each other.`;
      const value =
        spendIfSpare(size * size * 8) &&
        getAt(setWhen(team, { from: source, path }, givingWay(loser.rule, winner.rule)), ["config", "graph"]);
      const label = `Then go only to ${winner.target}`;
      return [{ path, message, ...(value && { fix: { label, path: ["config", "graph"], value } }) }];
    }),
  );
}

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
  // Every pair of comparisons may be compared, and a graph too large for that still runs.
  return spendIfSpare(size * size * 16) ? [...overlaps(team, graph, size), ...earlyLimit(team, graph, links)] : [];
}
