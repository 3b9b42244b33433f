// What a drawn graph means: where it starts, which edges lead back, and what each step waits for.
// It reads the edges, their conditions and rules, and the order of the steps, and never the order in which edges were drawn.
import { groupBy } from "@/lib/base/group-by";
import {
  type ActivationGroup,
  activationGroupsOf,
  bySource,
  type Graph,
  type Link,
  linksOf,
  reachedFrom,
} from "./graph";

/** Beyond this many ways to reach one step, the copies of its edges would swamp the file. */
const MOST_BRANCHES = 16;
const BRANCH_GROUP = /_branch_\d+$/;

/** AutoGen puts an edge in one group, so an edge that counts in several is written once for each. The copies share this key. */
export function edgeKey({ source, target, ...test }: Pick<Link, "source" | "target"> & EdgeTest): string {
  return JSON.stringify([source, target, testOf(test)]);
}

/** What decides whether an edge is taken, as it is written. */
type EdgeTest = { condition?: string | undefined; when?: unknown };

/** Equal for edges that are taken together, and empty for one that always is. */
function testOf({ condition, when }: EdgeTest): string {
  if (when) return JSON.stringify({ when });
  return condition ? JSON.stringify(condition) : "";
}

/** An edge that takes an error excludes every other, also one that is always taken. */
function areAlternatives(one: Link, other: Link, tests: Map<Link, string>): boolean {
  const [own, rival] = [tests.get(one), tests.get(other)];
  return own !== rival && (Boolean(own && rival) || one.when === "error" || other.when === "error");
}

export function isBranchGroup(group: string): boolean {
  return BRANCH_GROUP.test(group);
}

function byTarget<Item extends { target: string }>(items: Item[]): Map<string, Item[]> {
  return groupBy(items, ({ target }) => target);
}

/** Each edge once, in the order of the steps. */
function distinctLinks(graph: Graph): Link[] {
  const places = new Map(Object.keys(graph.nodes).map((name, place) => [name, place]));
  const place = (name: string): number => places.get(name) ?? -1;
  return [...new Map(linksOf(graph).map((link) => [edgeKey(link), link])).values()]
    .filter(({ target }) => places.has(target))
    .sort((one, other) => place(one.source) - place(other.source) || place(one.target) - place(other.target));
}

function stepsWithoutInput(graph: Graph, links: Link[]): string[] {
  const targets = new Set(links.map(({ target }) => target));
  return Object.keys(graph.nodes).filter((name) => !targets.has(name));
}

/** A graph that begins with a loop must name its first step. It is that loop's first agent. */
export function impliedStartOf(graph: Graph): string | undefined {
  const links = distinctLinks(graph);
  const leaving = bySource(links);
  if (stepsWithoutInput(graph, links).some((name) => leaving.has(name))) return undefined;
  const reversed = bySource(links.map((link) => ({ ...link, source: link.target, target: link.source })));
  return [...leaving.keys()].find((name) => {
    const later = reachedFrom([name], leaving);
    return [...reachedFrom([name], reversed)].every((earlier) => later.has(earlier));
  });
}

export interface Flow {
  /** Every step comes after those that lead to it, loops aside. */
  steps: string[];
  forward: Link[];
  /** The edges that close a loop. */
  returns: Link[];
}

export function flowOf(graph: Graph): Flow {
  const links = distinctLinks(graph);
  const waiting = bySource(links.toReversed());
  const [finished, returns] = [new Set<string>(), new Set<Link>()];
  const roots = [graph.default_start_node || [], stepsWithoutInput(graph, links), Object.keys(graph.nodes)].flat();
  for (const root of roots) {
    // Depth first without recursion, since a file decides the depth.
    const path = finished.has(root) ? [] : [root];
    const entered = new Set(path);
    for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
      const link = waiting.get(step)?.pop();
      if (!link) {
        finished.add(step);
        path.pop();
      } else if (finished.has(link.target)) continue;
      else if (entered.has(link.target)) returns.add(link);
      else {
        entered.add(link.target);
        path.push(link.target);
      }
    }
  }
  return {
    steps: [...finished].reverse(),
    forward: links.filter((link) => !returns.has(link)),
    returns: links.filter((link) => returns.has(link)),
  };
}

/** For each edge, the edges that are not taken when it is. */
type Exclusions = Map<Link, Set<Link>>;

/** The largest sets of these edges that are taken together, or undefined if they are too many. */
function branchesOf(inputs: Link[], exclusions: Exclusions): Link[][] | undefined {
  const excludes = (one: Link, other: Link): boolean => exclusions.get(one)?.has(other) === true;
  if (!inputs.some((link) => exclusions.get(link)?.size)) return [inputs];
  if (inputs.every((one) => inputs.every((other) => one === other || excludes(one, other))))
    return inputs.map((link) => [link]);
  let branches: Link[][] = [[]];
  for (const link of inputs) {
    const fitting = branches.map((branch) => branch.filter((other) => !excludes(link, other)));
    const largest = fitting
      .toSorted((one, other) => other.length - one.length)
      .filter((one, index, all) => !all.slice(0, index).some((other) => one.every((item) => other.includes(item))));
    branches = [
      ...branches.filter((branch, index) => branch.length !== fitting[index]?.length),
      ...largest.map((branch) => [...branch, link]),
    ];
    if (branches.length > MOST_BRANCHES) return undefined;
  }
  return branches;
}

/** The steps on the loop that this edge closes. */
function loopOf({ source, target }: Link, steps: string[], leaving: Map<string, Link[]>): Set<string> {
  const later = reachedFrom([target], leaving);
  const loop = new Set([source]);
  for (const step of steps.toReversed())
    if (later.has(step) && leaving.get(step)?.some((link) => loop.has(link.target))) loop.add(step);
  return loop;
}

export interface Join {
  /** The groups with which the step runs once on every way through the graph, as far as AutoGen's groups can say that. */
  groups: ActivationGroup[];
  /** The edges that lead to it, less those that close a loop. */
  inputs: Link[];
  returns: Link[];
  /** The steps of each loop that it is on. */
  loops: Set<string>[];
  /** Two of these edges, of which only one is taken. */
  rivalsAmong(links: Link[]): [Link, Link] | undefined;
}

function groupsOf(
  target: string,
  inputs: Link[],
  branches: Link[][] | undefined,
  isOnLoop: boolean,
): ActivationGroup[] {
  const whole = { target, group: target, links: inputs };
  if (!inputs.length) return [];
  if (!branches || branches.length === 1) return [{ ...whole, activation: "all" }];
  if (branches.every(({ length }) => length === 1)) return [{ ...whole, activation: "any" }];
  // The group of the branch that was not taken would keep its count of a shared edge, and start the step early next time.
  if (isOnLoop && branches.flat().length > inputs.length) return [{ ...whole, activation: "all" }];
  return branches.map((links, index) => ({ target, group: `${target}_branch_${index + 1}`, activation: "all", links }));
}

/** Edges that leave one step under different conditions or rules exclude each other, and so does all that depends on them. */
export function joinsOf(graph: Graph): Map<string, Join> {
  const flow = flowOf(graph);
  const [leaving, entering, returning] = [bySource(flow.forward), byTarget(flow.forward), byTarget(flow.returns)];
  const allLoops = flow.returns.map((link) => loopOf(link, flow.steps, leaving));
  const exclusions: Exclusions = new Map();
  const joins = new Map<string, Join>();
  for (const step of flow.steps) {
    const [inputs, returns, outputs] = [entering.get(step) ?? [], returning.get(step) ?? [], leaving.get(step) ?? []];
    const branches = branchesOf(inputs, exclusions);
    const ways = branches && graph.nodes[step]?.activation !== "any" ? branches : inputs.map((link) => [link]);
    const [first = [], ...others] = step === graph.default_start_node ? [] : ways;
    const inherited = [...new Set(first.flatMap((link) => [...(exclusions.get(link) ?? [])]))].filter((rival) =>
      others.every((way) => way.some((link) => exclusions.get(link)?.has(rival))),
    );
    const tests = new Map(outputs.map((link) => [link, testOf(link)]));
    const hasChoice = new Set(tests.values()).size > 1;
    for (const link of outputs) {
      const siblings = hasChoice ? outputs.filter((other) => areAlternatives(link, other, tests)) : [];
      exclusions.set(link, new Set([...inherited, ...siblings]));
      for (const rival of inherited) exclusions.get(rival)?.add(link);
    }
    const loops = allLoops.filter((loop) => loop.has(step));
    const again: ActivationGroup = { target: step, group: `${step}_again`, activation: "any", links: returns };
    joins.set(step, {
      groups: [...groupsOf(step, inputs, branches, loops.length > 0), ...(returns.length ? [again] : [])],
      inputs,
      returns,
      loops,
      rivalsAmong(links) {
        const keys = new Set(links.map(edgeKey));
        const among = inputs.filter((link) => keys.has(edgeKey(link)));
        for (const one of among) {
          const other = exclusions.get(one)?.size && among.find((link) => exclusions.get(one)?.has(link));
          if (other) return [one, other];
        }
        return undefined;
      },
    });
  }
  return joins;
}

/** The groups into each step, as they are written. */
export function writtenGroupsOf(graph: Graph): Map<string, ActivationGroup[]> {
  return byTarget(activationGroupsOf(graph));
}

/** Whether the same edges would start a step, whatever the groups are called. */
export function behaveAlike(one: ActivationGroup[] = [], other: ActivationGroup[] = []): boolean {
  const triggers = (groups: ActivationGroup[]): string =>
    groups
      .flatMap(({ activation, links }) =>
        activation === "any" ? links.map(edgeKey) : links.map(edgeKey).sort().join(),
      )
      .sort()
      .join("\n");
  return triggers(one) === triggers(other);
}
