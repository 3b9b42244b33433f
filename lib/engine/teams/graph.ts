import { z } from "zod";
import { contains } from "@/lib/base/contains";
import { getAt, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import {
  type ActivationGroup,
  activationGroupsOf,
  bySource,
  type Graph,
  type Link,
  startNodesOf,
} from "@/lib/config/graph";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { graphTeam } from "@/lib/config/kinds/teams/teams";
import type { ChatMessage } from "@/lib/protocol/messages";
import { modelText } from "../message-text";
import { StateReader } from "../state";
import type { Conversation } from "./conversation";
import { implementTeam } from "./group-chat";
import type { Manager, RunHistory, Selection } from "./manager";
import type { Turn } from "./member";

/** `left` counts the edges that the group still waits for. At 0 the group is satisfied, and its node is queued. */
interface WaitingGroup extends ActivationGroup {
  left: number;
}

const stateSchema = z.object({
  remaining: z.record(z.string(), z.record(z.string(), z.int())),
  enqueued_any: z.record(z.string(), z.record(z.string(), z.boolean())),
  ready: z.array(z.string()),
  /** The counts mean nothing in another graph, and AutoGen's fields do not tell which graph they are from. */
  teamwright: z.object({ layout: z.array(z.string()), underway: z.boolean() }).optional(),
});

function edgesNeeded({ activation, links }: ActivationGroup): number {
  return activation === "any" ? 1 : links.length;
}

/** What progress depends on. Conditions and the order of edges can change without spoiling it. */
function layoutOf(starts: string[], activationGroups: ActivationGroup[]): string[] {
  const edges = activationGroups.flatMap(({ target, group, activation, links }) =>
    links.map(({ source }) => `${source} > ${target} ${activation} ${group}`),
  );
  return [...starts, ...edges].sort();
}

function describeDeadEnd(source: string, edges: Link[]): string {
  const named = edges.map(({ target, condition }) => `${source} → ${target} needs “${condition}”`);
  return `No edge matched the reply of ${source}: ${named.join(", ")}.`;
}

function describeWait({ target, links, left }: WaitingGroup): string {
  const named = links.map(({ source }) => `${source} → ${target}`);
  return `${target} was still waiting for ${left} of its edges ${named.join(", ")}.`;
}

class GraphManager implements Manager {
  readonly name = MANAGER_NAMES.graph;
  private readonly nodes: Set<string>;
  private readonly starts: string[];
  private readonly activationGroups: WaitingGroup[];
  private readonly leaving: Map<string, (Link & { activationGroup: WaitingGroup })[]>;
  private readonly layout: string[];
  private ready: string[];
  /** The nodes whose latest reply matched none of their edges, in this pass through the graph. */
  private readonly deadEnds = new Set<string>();
  private endDetail: string | undefined;

  constructor(
    private readonly conversation: Conversation,
    graph: Graph,
  ) {
    this.nodes = new Set(Object.keys(graph.nodes));
    this.starts = startNodesOf(graph);
    this.ready = [...this.starts];
    this.activationGroups = activationGroupsOf(graph).map((activationGroup) => ({
      ...activationGroup,
      left: edgesNeeded(activationGroup),
    }));
    const links = this.activationGroups.flatMap((activationGroup) =>
      activationGroup.links.map((link) => ({ ...link, activationGroup })),
    );
    this.leaving = bySource(links.sort((one, other) => one.index - other.index));
    this.layout = layoutOf(this.starts, this.activationGroups);
  }

  /** The node of every satisfied group speaks in this turn, so all their counts restart, and saved state need not say which. */
  async select(): Promise<Selection> {
    for (const activationGroup of this.activationGroups)
      if (activationGroup.left <= 0) activationGroup.left = edgesNeeded(activationGroup);
    return { speakers: this.ready.splice(0).flatMap((name) => this.conversation.find(name) ?? []) };
  }

  advance(turns: Turn[]): string | undefined {
    return this.follow(turns.flatMap(({ shared }) => shared));
  }

  /** Replays the earlier turns on this graph, so that new nodes and edges count. */
  replayTurns({ opening, completedTurns, speaking }: RunHistory): string | undefined {
    const reader = new StateReader("lenient");
    if (!reader.part(this.name, () => this.loadState(opening, reader))) this.reset();
    let reason: string | undefined;
    for (const { speakers, shared } of completedTurns) {
      for (const activationGroup of this.activationGroups)
        if (activationGroup.left <= 0 && speakers.includes(activationGroup.target))
          activationGroup.left = edgesNeeded(activationGroup);
      this.ready = this.ready.filter((name) => !speakers.includes(name));
      reason = this.follow(shared);
    }
    if (reason && speaking.length) this.ready = [];
    this.ready.push(...speaking.filter((name) => !this.ready.includes(name)));
    return reason;
  }

  explainStop(): string | undefined {
    return this.endDetail;
  }

  private follow(replies: ChatMessage[]): string | undefined {
    for (const reply of replies) {
      const text = modelText(reply);
      const edges = this.leaving.get(reply.source) ?? [];
      const matched = edges.filter(({ condition = "" }) => contains(text, condition));
      for (const { activationGroup } of matched)
        if (--activationGroup.left === 0) this.ready.push(activationGroup.target);
      if (edges.length && !matched.length) this.deadEnds.add(reply.source);
      else this.deadEnds.delete(reply.source);
    }
    if (this.ready.length) return undefined;
    this.endDetail = [
      ...[...this.deadEnds].map((name) => describeDeadEnd(name, this.leaving.get(name) ?? [])),
      ...this.activationGroups.filter((group) => group.left > 0 && group.left < edgesNeeded(group)).map(describeWait),
    ].join(" ");
    this.reset();
    return "Digraph execution is complete";
  }

  /** `{node: {group: value}}` */
  private table(valueFor: (activationGroup: WaitingGroup) => Json): JsonObject {
    const rows = new Map<string, JsonObject>();
    for (const activationGroup of this.activationGroups)
      rows.set(activationGroup.target, {
        ...rows.get(activationGroup.target),
        [activationGroup.group]: valueFor(activationGroup),
      });
    return Object.fromEntries(rows);
  }

  saveState(): JsonObject {
    const underway =
      !sameJson(this.ready, this.starts) ||
      this.activationGroups.some((activationGroup) => activationGroup.left !== edgesNeeded(activationGroup));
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
    // Python empties the queue while a turn runs, so a state saved then cannot say where to go on.
    if (!ready.length || (isOtherGraph && !teamwright.underway)) {
      this.reset();
      return;
    }
    const unknownNode = ready.find((name) => !this.nodes.has(name));
    if (unknownNode)
      throw reader.invalidState(`The saved state has ${unknownNode} next, who has no step in this graph.`);
    if (isOtherGraph)
      throw reader.invalidState(`The saved state stopped before ${ready.join(", ")} in a different graph.`);
    const loaded = this.activationGroups.map((activationGroup) => {
      const { target, group, activation, links } = activationGroup;
      const count = getAt(remaining, [target, group]);
      if (typeof count !== "number" || count > links.length) {
        throw reader.invalidState(`The saved state does not match the edges into ${target}.`);
      }
      return { activationGroup, left: activation === "all" ? count : Number(!getAt(enqueued_any, [target, group])) };
    });
    for (const { activationGroup, left } of loaded) activationGroup.left = left;
    this.ready = ready;
  }

  reset(): void {
    this.deadEnds.clear();
    this.ready = [...this.starts];
    for (const activationGroup of this.activationGroups) activationGroup.left = edgesNeeded(activationGroup);
  }
}

export const graph = implementTeam(graphTeam, (conversation, config) => new GraphManager(conversation, config.graph));
