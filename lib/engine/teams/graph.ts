import { z } from "zod";
import { getAt, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import { bySource, type Gate, type Graph, gatesOf, type Link, startNodesOf } from "@/lib/config/graph";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { graphTeam } from "@/lib/config/kinds/teams/teams";
import type { ChatMessage } from "@/lib/protocol/messages";
import { modelText } from "../message-text";
import { StateReader } from "../state";
import type { Conversation } from "./conversation";
import { implementTeam } from "./group-chat";
import type { Manager, RunSoFar, Selection } from "./manager";
import type { Turn } from "./member";

/** A gate has opened, and its node is queued, once it is `left` with no edge to wait for. */
interface Countdown extends Gate {
  left: number;
}

const stateSchema = z.object({
  remaining: z.record(z.string(), z.record(z.string(), z.int())),
  enqueued_any: z.record(z.string(), z.record(z.string(), z.boolean())),
  ready: z.array(z.string()),
  /** The counts mean nothing in another graph, and AutoGen's fields do not tell which graph they are from. */
  teamwright: z.object({ layout: z.array(z.string()), underway: z.boolean() }).optional(),
});

function edgesNeeded({ activation, links }: Gate): number {
  return activation === "any" ? 1 : links.length;
}

/** What progress depends on. Conditions and the order of edges can change without spoiling it. */
function layoutOf(starts: string[], gates: Gate[]): string[] {
  const edges = gates.flatMap(({ target, group, activation, links }) =>
    links.map(({ source }) => `${source} > ${target} ${activation} ${group}`),
  );
  return [...starts, ...edges].sort();
}

class GraphManager implements Manager {
  readonly name = MANAGER_NAMES.graph;
  private readonly nodes: Set<string>;
  private readonly starts: string[];
  private readonly gates: Countdown[];
  private readonly leaving: Map<string, (Link & { gate: Countdown })[]>;
  private readonly layout: string[];
  private ready: string[];

  constructor(
    private readonly conversation: Conversation,
    graph: Graph,
  ) {
    this.nodes = new Set(Object.keys(graph.nodes));
    this.starts = startNodesOf(graph);
    this.ready = [...this.starts];
    this.gates = gatesOf(graph).map((gate) => ({ ...gate, left: edgesNeeded(gate) }));
    const links = this.gates.flatMap((gate) => gate.links.map((link) => ({ ...link, gate })));
    this.leaving = bySource(links.sort((one, other) => one.index - other.index));
    this.layout = layoutOf(this.starts, this.gates);
  }

  /** Every open gate's node is in this wave, so all of them close again. A loaded state needs no record of which. */
  async select(): Promise<Selection> {
    for (const gate of this.gates) if (gate.left <= 0) gate.left = edgesNeeded(gate);
    return { speakers: this.ready.splice(0).flatMap((name) => this.conversation.find(name) ?? []) };
  }

  advance(turns: Turn[]): string | undefined {
    return this.follow(turns.flatMap(({ shared }) => shared));
  }

  /** Walks this graph by what was said, so that new nodes and edges count. */
  retrace({ opening, waves, speaking }: RunSoFar): string | undefined {
    const reader = new StateReader("lenient");
    if (!reader.part(this.name, () => this.loadState(opening, reader))) this.reset();
    let reason: string | undefined;
    for (const { speakers, shared } of waves) {
      for (const gate of this.gates)
        if (gate.left <= 0 && speakers.includes(gate.target)) gate.left = edgesNeeded(gate);
      this.ready = this.ready.filter((name) => !speakers.includes(name));
      reason = this.follow(shared);
    }
    if (reason && speaking.length) this.ready = [];
    this.ready.push(...speaking.filter((name) => !this.ready.includes(name)));
    return reason;
  }

  private follow(replies: ChatMessage[]): string | undefined {
    for (const reply of replies) {
      const text = modelText(reply);
      for (const { condition = "", gate } of this.leaving.get(reply.source) ?? []) {
        if (text.includes(condition) && --gate.left === 0) this.ready.push(gate.target);
      }
    }
    if (this.ready.length) return undefined;
    this.reset();
    return "Digraph execution is complete";
  }

  /** `{node: {group: value}}` */
  private table(valueFor: (gate: Countdown) => Json): JsonObject {
    const rows = new Map<string, JsonObject>();
    for (const gate of this.gates) rows.set(gate.target, { ...rows.get(gate.target), [gate.group]: valueFor(gate) });
    return Object.fromEntries(rows);
  }

  saveState(): JsonObject {
    const underway = !sameJson(this.ready, this.starts) || this.gates.some((gate) => gate.left !== edgesNeeded(gate));
    return {
      remaining: this.table(({ activation, left, links }) => (activation === "all" ? left : links.length)),
      enqueued_any: this.table(({ activation, left }) => activation === "any" && left <= 0),
      ready: [...this.ready],
      teamwright: { layout: this.layout, underway },
    };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { remaining, enqueued_any, ready, teamwright } = reader.parse(stateSchema, state, this.name);
    const isOtherGraph = teamwright !== undefined && !sameJson(teamwright.layout, this.layout);
    // Python empties the queue while a wave runs, so a state saved then cannot say where to go on.
    if (!ready.length || (isOtherGraph && !teamwright.underway)) {
      this.reset();
      return;
    }
    const stranger = ready.find((name) => !this.nodes.has(name));
    if (stranger) throw reader.misfit(`The saved state has ${stranger} next, who has no step in this graph.`);
    if (isOtherGraph) throw reader.misfit(`The saved state stopped before ${ready.join(", ")} in a different graph.`);
    const loaded = this.gates.map((gate) => {
      const { target, group, activation, links } = gate;
      const count = getAt(remaining, [target, group]);
      if (typeof count !== "number" || count > links.length) {
        throw reader.misfit(`The saved state does not match the edges into ${target}.`);
      }
      return { gate, left: activation === "all" ? count : Number(!getAt(enqueued_any, [target, group])) };
    });
    for (const { gate, left } of loaded) gate.left = left;
    this.ready = ready;
  }

  reset(): void {
    this.ready = [...this.starts];
    for (const gate of this.gates) gate.left = edgesNeeded(gate);
  }
}

export const graph = implementTeam(graphTeam, (conversation, config) => new GraphManager(conversation, config.graph));
