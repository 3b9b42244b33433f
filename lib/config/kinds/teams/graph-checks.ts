import type { Path } from "@/lib/base/json";
import { spendIfSpare } from "@/lib/base/step-limit";
import { isComponent, participantName } from "../../component";
import {
  activationGroupsOf,
  bySource,
  findCycle,
  type Graph,
  isConditional,
  type Link,
  linksOf,
  reachableNodesOf,
  reachedFrom,
  startNodesOf,
} from "../../graph";
import type { Reporter } from "../../kind";
import { isEnding } from "../agents/fail";
import { hasNoLimit, type TeamConfig } from "./team-basics";

type Config = TeamConfig & { graph: Graph };
type Problem = [path: Path, message: string];

const NODES = ["graph", "nodes"];
const START = ["graph", "default_start_node"];

function pathOf({ source, index }: Link, ...rest: string[]): Path {
  return [...NODES, source, "edges", index, ...rest];
}

function describeCycle(cycle: Link[]): string {
  return [cycle[0]?.source, ...cycle.map(({ target }) => target)].join(" → ");
}

function* unknownNames({ graph, participants }: Config): Generator<Problem> {
  const agents = new Set(participants.map(participantName));
  const nodes = new Set(Object.keys(graph.nodes));
  if (!nodes.size) yield [NODES, "The graph has no steps; add one for each agent."];
  for (const node of nodes) {
    if (!agents.has(node)) yield [[...NODES, node], `No agent is named “${node}”; add that agent, or remove its step.`];
  }
  for (const link of linksOf(graph)) {
    if (nodes.has(link.target)) continue;
    const message = `An edge from ${link.source} leads to “${link.target}”, which is not a step; add that step, or remove the edge.`;
    yield [pathOf(link, "target"), message];
  }
  const start = graph.default_start_node;
  if (start && !nodes.has(start)) yield [START, `The first step, “${start}”, is not in the graph; choose one that is.`];
}

function* mixedEdges(graph: Graph): Generator<Problem> {
  for (const [source, links] of bySource(linksOf(graph).filter(({ when }) => when !== "error"))) {
    const plain = links.find((link) => !isConditional(link));
    if (!plain || !links.some(isConditional)) continue;
    const message = links.some(({ when }) => when)
      ? `Only some edges from ${source} have a rule; give this one a rule too, or “otherwise”.`
      : `Only some edges from ${source} have a condition; give one to all of them, or to none.`;
    yield [pathOf(plain), message];
  }
  for (const { target, group, links } of activationGroupsOf(graph)) {
    const odd = links.find(({ activation }) => activation !== links[0]?.activation);
    if (!odd) continue;
    const message = `The edges into ${target} in the group “${group}” mix “all” and “any”; use one, or give this edge its own group.`;
    yield [pathOf(odd, "activation_condition"), message];
  }
}

function* missingEnds(config: Config): Generator<Problem> {
  const { graph } = config;
  if (!startNodesOf(graph).length) {
    yield [START, "An edge leads to every step, so none comes first; choose the first step (default_start_node)."];
  }
  if (Object.values(graph.nodes).every(({ edges }) => edges.length)) {
    yield [NODES, "An edge leaves every step, so none comes last; add a step that ends the graph."];
  }
  const links = linksOf(graph);
  const deciding = new Set(
    links.filter((link) => isConditional(link) && link.when !== "otherwise").map(({ source }) => source),
  );
  const endless = findCycle(links.filter(({ source }) => !deciding.has(source)));
  const closing = endless?.at(-1);
  if (endless && closing) {
    yield [pathOf(closing), `The loop ${describeCycle(endless)} has no way out; put a condition on one of its edges.`];
  }
  const cycle = hasNoLimit(config) && findCycle(links);
  if (cycle) {
    const message = `The loop ${describeCycle(cycle)} could go on for ever; add a stop condition or set a turn limit (max_turns).`;
    yield [["max_turns"], message];
  }
}

function* misplacedEndings({ graph, participants }: Config): Generator<Problem> {
  const starts = new Set(startNodesOf(graph));
  for (const name of participants.filter(isEnding).map(participantName)) {
    if (graph.nodes[name]?.edges.length) {
      yield [[...NODES, name, "edges", 0], `${name} ends the run, so nothing can follow it; remove this edge.`];
    } else if (starts.has(name)) {
      yield [
        [...NODES, name],
        `${name} comes first, so every run would fail at once; draw an edge to it, or remove it.`,
      ];
    }
  }
}

function* idleAgents({ graph, participants }: Config): Generator<Problem> {
  const reachable = reachableNodesOf(graph);
  const starts = startNodesOf(graph);
  const connected = reachedFrom(starts, bySource(linksOf(graph)));
  for (const [index, participant] of participants.entries()) {
    const name = participantName(participant);
    const wrapped = participant.config.wrapped_agent;
    if (!Object.hasOwn(graph.nodes, name)) {
      yield [["participants", index], `${name} has no step in the graph, so it never speaks; add one, or remove it.`];
    } else if (!connected.has(name)) {
      const message = `${name} never speaks, since no edges lead to it from ${starts.length > 1 ? "a step that starts" : starts[0]}; draw one, or remove it.`;
      yield [[...NODES, name], message];
    } else if (!reachable.has(name) && !isEnding(participant)) {
      const message = `${name} waits for an edge that is never taken, so it never speaks; connect it to the first step, and give an edge that loops back to it its own group.`;
      yield [[...NODES, name], message];
    } else if (isComponent(wrapped) && participantName(wrapped) !== name && graph.nodes[name]?.edges.length) {
      const message = `${name} replies as ${participantName(wrapped)}, so the edges from ${name} are never taken; give both the same name.`;
      yield [["participants", index, "config", "name"], message];
    }
  }
}

/** A reply of NOT APPROVED also takes the edge for APPROVED. */
function* overlappingConditions(graph: Graph): Generator<Problem> {
  for (const [source, links] of bySource(linksOf(graph))) {
    const length = links.reduce((sum, { condition = "" }) => sum + condition.length, 0);
    // Every pair is compared, and a step with too many edges for that still runs.
    if (!length || !spendIfSpare(links.length * (links.length + length))) continue;
    for (const link of links) {
      const { target, condition: word } = link;
      const wider =
        word &&
        links.find((other) => other.target !== target && other.condition !== word && other.condition?.includes(word));
      if (!wider) continue;
      const message = `“${wider.condition}” contains “${word}”, so that reply of ${source} leads to both ${wider.target} and ${target}; choose texts that do not contain each other.`;
      yield [pathOf(link, "condition"), message];
    }
  }
}

/** Each group of checks assumes that the group before it has passed. */
export function checkGraph(config: Config, report: Reporter): void {
  const errors = [...unknownNames(config)];
  if (!errors.length) errors.push(...mixedEdges(config.graph), ...missingEnds(config), ...misplacedEndings(config));
  for (const problem of errors) report.error(...problem);
  if (errors.length) return;
  for (const problem of [...idleAgents(config), ...overlappingConditions(config.graph)]) report.warning(...problem);
}
