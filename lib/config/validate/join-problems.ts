// The steps of a graph that wait for something which does not come. The graph runs as it is written until a fix is chosen.
import type { Json, Path } from "@/lib/base/json";
import { spendIfSpare } from "@/lib/base/step-limit";
import { type Component, componentsIn, participantName } from "../component";
import { graphOf, NODES, withGroups } from "../edit/links/graph-groups";
import { type ActivationGroup, linksOf, reachableNodesOf } from "../graph";
import { edgeKey, type Join, joinsOf, writtenGroupsOf } from "../graph-joins";
import { isEnding } from "../kinds/agents/fail";

/** Its paths are from the team. */
export interface TeamWarning {
  path: Path;
  message: string;
  fix?: { label: string; path: Path; value: Json };
}

/** `label` is absent where no grouping of the edges would help. */
function faultOf(
  step: string,
  join: Join,
  written: ActivationGroup[],
  isReached: boolean,
): { message: string; label?: string } | undefined {
  const rivalsIn = (groups: ActivationGroup[]) =>
    groups.map(({ activation, links }) => activation === "all" && join.rivalsAmong(links)).find(Boolean);
  const waiting = written.filter(({ activation, links }) => activation === "all" && links.length > 1);
  const awaited = new Set(waiting.flatMap(({ links }) => links.map(edgeKey)));
  const back = !isReached && join.inputs.length && join.returns.find((link) => awaited.has(edgeKey(link)));
  if (back) {
    const message = `${step} waits for ${back.source}, who comes after it, so it never speaks; make the edge from ${back.source} enough on its own, with an activation_group of its own.`;
    return { message, label: "Start without waiting for the loop" };
  }
  const rivals = rivalsIn(waiting);
  if (rivals) {
    const [one, other] = rivals.map(({ source }) => source);
    const cause = `${step} waits for both ${one} and ${other}, whose branches exclude each other, so it never speaks`;
    return rivalsIn(join.groups)
      ? { message: `${cause}; let those branches meet in a step of their own first.` }
      : {
          message: `${cause}; let it wait only for the branch that is taken, with "activation_condition": "any" or a group for each.`,
          label: "Wait for the branch taken",
        };
  }
  const inputs = written.length === 1 ? (waiting[0]?.links ?? []) : [];
  const once = join.loops
    .map((loop) => inputs.some(({ source }) => loop.has(source)) && inputs.find(({ source }) => !loop.has(source)))
    .find(Boolean);
  if (!once || !isReached) return undefined;
  if (join.returns.some((link) => edgeKey(link) === edgeKey(once))) {
    const sources = new Intl.ListFormat("en").format(inputs.map(({ source }) => source));
    const message = `${step} speaks again only when ${sources} have all led back to it, so the loop ends if just one does; give those edges "activation_condition": "any".`;
    return { message, label: "Start again after any of them" };
  }
  const message = `${step} waits for ${once.source}, who is outside its loop, so the loop ends there the second time; lead ${once.source} to the loop's first step instead.`;
  return { message };
}

export function joinProblems(team: Component): TeamWarning[] {
  const graph = graphOf(team);
  if (!graph) return [];
  const written = writtenGroupsOf(graph);
  const hasJoin = [...written.values()]
    .flat()
    .some(({ activation, links }) => activation === "all" && links.length > 1);
  const size = linksOf(graph).length;
  // Every pair of edges may be compared, and a graph too large for that still runs.
  if (!hasJoin || !spendIfSpare(size * size * 4)) return [];
  const reached = reachableNodesOf(graph);
  const endings = new Set(componentsIn(team.config.participants).filter(isEnding).map(participantName));
  return [...joinsOf(graph)].flatMap(([step, join]): TeamWarning[] => {
    const fault = faultOf(step, join, written.get(step) ?? [], reached.has(step));
    // Any one edge into an ending is enough, however the edges are grouped.
    if (!fault || endings.has(step)) return [];
    const { message, label } = fault;
    const value = label && spendIfSpare(size * size) && withGroups(team, join.groups).config.graph;
    return [{ path: [...NODES, step], message, ...(value && { fix: { label, path: ["config", "graph"], value } }) }];
  });
}
