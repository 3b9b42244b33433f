import { type Component, classNameOf, componentsIn, participantName, textOf } from "@/lib/config/component";
import { getAt, isObject, type Json } from "@/lib/config/json";

/** An edge of the team's logic, between two names. The target may be someone outside the team, such as the user. */
export interface Link {
  from: string;
  to: string;
  label?: string | undefined;
  /** Closes the round of turns. */
  isReturn?: boolean;
}

function listIn(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

function turnOrder(names: string[]): Link[] {
  if (names.length < 2) return [];
  return names.map((from, index) => ({
    from,
    to: names[index + 1] ?? names[0] ?? from,
    isReturn: index === names.length - 1,
  }));
}

function handoffs(members: Component[]): Link[] {
  return members.flatMap((member) =>
    listIn(member.config.handoffs).flatMap((handoff) => {
      const to = textOf(isObject(handoff) ? handoff.target : handoff);
      return to ? [{ from: participantName(member), to }] : [];
    }),
  );
}

function graphEdges(graph: Json | undefined): Link[] {
  const nodes = getAt(graph, ["nodes"]);
  return Object.entries(isObject(nodes) ? nodes : {}).flatMap(([from, node]) =>
    listIn(getAt(node, ["edges"])).flatMap((edge) => {
      const to = textOf(getAt(edge, ["target"]));
      return to ? [{ from, to, label: textOf(getAt(edge, ["condition"])) }] : [];
    }),
  );
}

/** It reads the config as written, so that a team with errors is drawn too. */
export function linksOf(team: Component): { shape: "ring" | "flow"; links: Link[] } {
  const members = componentsIn(team.config.participants);
  switch (classNameOf(team.provider)) {
    case "RoundRobinGroupChat":
      return { shape: "ring", links: turnOrder(members.map(participantName)) };
    case "Swarm":
      return { shape: "flow", links: handoffs(members) };
    case "GraphFlow":
      return { shape: "flow", links: graphEdges(team.config.graph) };
    default:
      return { shape: "ring", links: [] };
  }
}
