// A reply takes every edge that it matches. These are the pairs of edges that seem to be alternatives, and are not.
import { getAt } from "@/lib/base/json";
import { spendIfSpare } from "@/lib/base/step-limit";
import { type Component, componentsIn, participantName } from "../component";
import { setWhen } from "../edit/links/graph-edges";
import { edgesPath, graphOf } from "../edit/links/graph-groups";
import { countsTurns, excludeEachOther, givingWay } from "../edit/rule-logic";
import { bySource, type Graph, type Link, linksOf, reachedFrom } from "../graph";
import { type Flow, flowOf, writtenGroupsOf } from "../graph-joins";
import { isEnding } from "../kinds/agents/fail";
import { comparisonsIn, isRule, type Rule } from "../rules/rule";
import type { TeamWarning } from "./join-problems";

type RuledLink = Link & { rule: Rule; isReturn: boolean };

interface Overlap {
  winner: RuledLink;
  loser: RuledLink;
  /** Where their branches meet. */
  join?: string;
}

/** An edge that a function decides is left out. */
function ruledLinks({ forward, returns }: Flow): RuledLink[] {
  return [...forward, ...returns].flatMap((link, index) => {
    const { when, condition } = link;
    const rule: Rule | undefined = isRule(when) ? when : condition ? { op: "contains", value: condition } : undefined;
    return rule ? [{ ...link, rule, isReturn: index >= forward.length }] : [];
  });
}

/** The way out comes before the count, and the count before another round. */
function rankOf({ rule, isReturn }: RuledLink): number {
  return countsTurns(rule) ? 1 : isReturn ? 2 : 0;
}

/** Gives the function that finds the step which each of two edges would start on its own. */
function joinFinder(team: Component, graph: Graph, { steps, forward }: Flow) {
  const [leaving, groups] = [bySource(forward), writtenGroupsOf(graph)];
  const endings = new Set(componentsIn(team.config.participants).filter(isEnding).map(participantName));
  const later = new Map(steps.map((step) => [step, reachedFrom([step], leaving)]));
  return (one: Link, other: Link): string | undefined => {
    const follows = (start: Link, link: Link): boolean =>
      (link.source === start.source && link.target === start.target) || !!later.get(start.target)?.has(link.source);
    const join = steps.find((step) => later.get(one.target)?.has(step) && later.get(other.target)?.has(step));
    if (!join || endings.has(join) || one.target === other.target) return undefined;
    const isStartedBy = (own: Link, rival: Link) =>
      groups.get(join)?.some(({ activation, links }) => {
        const waitsForRival = links.some((link) => follows(rival, link) && !follows(own, link));
        return links.some((link) => follows(own, link)) && (activation === "any" || !waitsForRival);
      });
    return isStartedBy(one, other) && isStartedBy(other, one) ? join : undefined;
  };
}

function overlapsOf(team: Component, graph: Graph): Overlap[] {
  const flow = flowOf(graph);
  const joinOf = joinFinder(team, graph, flow);
  return [...bySource(ruledLinks(flow)).values()].flatMap((siblings) =>
    siblings.flatMap((loser, place): Overlap[] => {
      const mayAlsoHold = ({ rule }: RuledLink): boolean => !excludeEachOther(rule, loser.rule);
      // “After three turns” also holds when the third is an approval.
      const outranking = siblings.find((other) => rankOf(loser) - rankOf(other) === 1 && mayAlsoHold(other));
      if (outranking) return [{ winner: outranking, loser }];
      // AutoGen's own conditions are left as they are in Python.
      const rivals = siblings
        .slice(0, place)
        .filter((other) => !loser.isReturn && rankOf(other) === rankOf(loser) && (other.when ?? loser.when));
      for (const winner of rivals.filter(mayAlsoHold)) {
        const join = joinOf(winner, loser);
        if (join) return [{ winner, loser, join }];
      }
      return [];
    }),
  );
}

export function overlapProblems(team: Component): TeamWarning[] {
  const graph = graphOf(team);
  const links = graph ? linksOf(graph) : [];
  if (!graph || !links.some(({ when }) => isRule(when))) return [];
  const size = links.reduce((sum, { when }) => sum + (isRule(when) ? comparisonsIn(when).length : 1), 0);
  const [steps, pairs] = [
    Object.keys(graph.nodes).length,
    [...bySource(links).values()].map(({ length }) => length ** 2),
  ];
  // Each pair of a step's edges may be followed through the graph, and a graph too large for that still runs.
  if (!spendIfSpare((size + steps) * (size * 16 + steps + pairs.reduce((sum, count) => sum + count)))) return [];
  return overlapsOf(team, graph).map(({ winner, loser, join }) => {
    const path = [...edgesPath(loser.source), loser.index];
    const outcome = join ? `, and then ${join} may speak twice` : "";
    const message = `One reply of ${loser.source} can lead to both ${winner.target} and ${loser.target}${outcome}; make their rules exclude each other.`;
    const value =
      spendIfSpare(size * size * 8) &&
      getAt(setWhen(team, { from: loser.source, path }, givingWay(loser.rule, winner.rule)), ["config", "graph"]);
    const label = `Then go only to ${winner.target}`;
    return { path, message, ...(value && { fix: { label, path: ["config", "graph"], value } }) };
  });
}
