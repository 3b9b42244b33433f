// A small picture of how a team works, worked out from its config.
import { getAt, isObject, type Json, textOf } from "@/lib/base/json";
import { type Component, componentsIn, participantName } from "@/lib/config/component";
import { isEnding } from "@/lib/config/kinds/agents/fail";
import { graphTeam, roundRobinTeam, swarmTeam } from "@/lib/config/kinds/teams/teams";
import { shortNameOf } from "@/lib/config/part-name";
import { isKind, typeOf } from "@/lib/config/registry";
import {
  type Appearance,
  type AppearanceLookup,
  appearancesOf,
  iconOf,
  NEUTRAL_COLOR,
  PERSON,
} from "../parts/appearance";

export interface ShapeNode extends Appearance {
  name: string;
  /** From 0 to 1 across the picture. */
  x: number;
  y: number;
  /** What is drawn in it in place of its icon: an inner team's members. */
  inner: Appearance[];
}

export interface ShapeEdge {
  from: number;
  to: number;
  /** A model chooses whether it is taken, or it leads to a tool. */
  isDashed: boolean;
}

export interface Shape {
  nodes: ShapeNode[];
  edges: ShapeEdge[];
}

type Unplaced = Omit<ShapeNode, "x" | "y">;
interface ShapeGraph {
  nodes: Unplaced[];
  edges: ShapeEdge[];
}

const MOST_NODES = 6;
/** With more, no name would fit its node. */
const MOST_COLUMNS = 3;

function nodeOf(member: Component, appearanceOf: AppearanceLookup): Unplaced {
  const name = participantName(member);
  const inner = componentsIn(member.config.participants).slice(0, 3);
  return { name, ...appearanceOf(name), inner: inner.map((agent) => appearanceOf(participantName(agent))) };
}

function fanOut(hub: Unplaced, others: Unplaced[]): ShapeGraph {
  return { nodes: [hub, ...others], edges: others.map((_, index) => ({ from: 0, to: index + 1, isDashed: true })) };
}

/** An agent that works alone is shown with what it uses. */
function singleAgentGraph(agent: Component, appearanceOf: AppearanceLookup): ShapeGraph {
  const { tools, workbench, memory, structured_message_factory } = agent.config;
  const parts = [tools, workbench, memory, structured_message_factory].flatMap(componentsIn).map((part): Unplaced => {
    const [helper] = componentsIn(part.config.agent ?? part.config.team);
    const name = shortNameOf(part);
    return helper ? nodeOf(helper, appearanceOf) : { name, icon: iconOf(part), color: NEUTRAL_COLOR, inner: [] };
  });
  return fanOut(nodeOf(agent, appearanceOf), parts.slice(0, 3));
}

function targetsIn(list: Json | undefined): string[] {
  return (Array.isArray(list) ? list : []).flatMap((item) => textOf(isObject(item) ? item.target : item) ?? []);
}

function linkedGraph(nodes: Unplaced[], targets: string[][]): ShapeGraph {
  const all = targets.flat().includes("user") ? [...nodes, { name: "You", ...PERSON, inner: [] }] : nodes;
  const indexOf = (name: string): number =>
    name === "user" ? nodes.length : nodes.findIndex((node) => node.name === name);
  const edges = targets.flatMap((names, from) => names.map((name) => ({ from, to: indexOf(name), isDashed: false })));
  return { nodes: all, edges: edges.filter(({ from, to }) => to >= 0 && to !== from) };
}

function graphOf(team: Component): ShapeGraph {
  const appearanceOf = appearancesOf(team);
  const all = typeOf(team) === "agent" ? [team] : componentsIn(team.config.participants);
  const members = all.filter((member) => !isEnding(member)).slice(0, MOST_NODES);
  const nodes = members.map((member) => nodeOf(member, appearanceOf));
  if (members.length === 1 && members[0]) return singleAgentGraph(members[0], appearanceOf);
  if (isKind(team, swarmTeam))
    return linkedGraph(
      nodes,
      members.map(({ config }) => targetsIn(config.handoffs)),
    );
  if (isKind(team, graphTeam))
    return linkedGraph(
      nodes,
      nodes.map(({ name }) => targetsIn(getAt(team.config, ["graph", "nodes", name, "edges"]))),
    );
  if (!isKind(team, roundRobinTeam))
    return fanOut({ name: "lead", icon: iconOf(team), color: NEUTRAL_COLOR, inner: [] }, nodes);
  const { max_turns } = team.config;
  const goesRound = typeof max_turns !== "number" || max_turns > nodes.length;
  const edges = nodes.map((_, from) => ({ from, to: (from + 1) % nodes.length, isDashed: false }));
  return { nodes, edges: goesRound ? edges : edges.slice(0, -1) };
}

/** A node's column is its distance from the first. */
function columnsOf({ nodes, edges }: ShapeGraph): number[] {
  const columns = new Map([[0, 0]]);
  for (const [node, column] of columns) {
    for (const { from, to } of edges) if (from === node && !columns.has(to)) columns.set(to, column + 1);
  }
  return nodes.map((_, index) => columns.get(index) ?? 0);
}

/** Two rows, of which the second runs back. */
function wrappedPlace(index: number): Pick<ShapeNode, "x" | "y"> {
  const x = ((index % MOST_COLUMNS) + 0.5) / MOST_COLUMNS;
  return index < MOST_COLUMNS ? { x, y: 0.25 } : { x: 1 - x, y: 0.75 };
}

export function shapeOf(team: Component): Shape {
  const graph = graphOf(team);
  const columns = columnsOf(graph);
  const width = Math.max(...columns) + 1;
  const nodes = graph.nodes.map((node, index) => {
    if (width > MOST_COLUMNS) return { ...node, ...wrappedPlace(index) };
    const column = columns[index] ?? 0;
    const peers = [...columns.keys()].filter((other) => columns[other] === column);
    return { ...node, x: (column + 0.5) / width, y: (peers.indexOf(index) + 0.5) / peers.length };
  });
  return { nodes, edges: graph.edges };
}
