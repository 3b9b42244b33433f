import { z } from "zod";
import { contains } from "@/lib/base/contains";
import { getAt, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import { classNameOf, participantName } from "@/lib/config/component";
import { type ActivationGroup, activationGroupsOf, bySource, type Link, startNodesOf } from "@/lib/config/graph";
import type { ConfigOf } from "@/lib/config/kind";
import { isEnding } from "@/lib/config/kinds/agents/fail";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { graphTeam } from "@/lib/config/kinds/teams/teams";
import type { ChatMessage } from "@/lib/protocol/messages";
import { describeValues } from "@/lib/protocol/rule-decision";
import type { TriedRule } from "@/lib/protocol/run-events";
import type { Builder } from "../builder";
import { modelText } from "../message-text";
import type { Scope } from "../scope";
import { StateReader } from "../state";
import type { Conversation } from "./conversation";
import { implementTeam } from "./group-chat";
import type { Manager, RunHistory, Selection } from "./manager";
import type { Turn } from "./member";
import { EdgeRules } from "./rules/edge-rules";
import { noteDecision } from "./rules/note-decision";
import { TurnCounts, turnCountsSchema } from "./rules/turn-counts";

/** `left` counts the edges that the group still waits for. At 0 the group is satisfied, and its node is queued. */
interface WaitingGroup extends ActivationGroup {
  left: number;
}

type Edge = Link & { activationGroup: WaitingGroup };

const stateSchema = z.object({
  remaining: z.record(z.string(), z.record(z.string(), z.int())),
  enqueued_any: z.record(z.string(), z.record(z.string(), z.boolean())),
  ready: z.array(z.string()),
  /** The counts mean nothing in another graph, and AutoGen's fields do not tell which graph they are from. */
  teamwright: z.object({ layout: z.array(z.string()), underway: z.boolean(), turns: turnCountsSchema }).optional(),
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

function describeUnmatched(source: string, tried: TriedRule[]): string {
  const named = tried.map(({ next, rule }) => `${source} → ${next} is taken ${rule}`);
  const values = describeValues(tried);
  return `No edge matched the reply of ${source}: ${named.join(", ") || "none takes its error"}${values && `; ${values}`}.`;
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
  private readonly leaving: Map<string, Edge[]>;
  /** Only for the steps that have a rule on an edge. */
  private readonly rules = new Map<string, EdgeRules<Edge>>();
  private readonly endings: Set<string>;
  private readonly team: string;
  /** The turns in this pass through the graph, which may take several runs. */
  private readonly counts = new TurnCounts();
  /** The failing end that an edge has led to. It is not saved, so the next task starts the graph again. */
  private ending: string | undefined;
  private readonly layout: string[];
  private ready: string[];
  /** The nodes whose latest reply matched none of their edges, in this pass through the graph, each with why. */
  private readonly deadEnds = new Map<string, string>();
  private endDetail: string | undefined;

  constructor(
    private readonly conversation: Conversation,
    { graph, participants, name }: ConfigOf<typeof graphTeam>,
    builder: Builder,
  ) {
    this.team = name || classNameOf(graphTeam.provider);
    this.endings = new Set(participants.filter(isEnding).map(participantName));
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
    for (const [source, edges] of this.leaving) {
      if (!edges.some(({ when }) => when)) continue;
      this.rules.set(source, new EdgeRules(edges, { agent: this.name, conversation, builder }));
    }
  }

  get isFailing(): boolean {
    return this.ending !== undefined;
  }

  /** The node of every satisfied group speaks in this turn, so all their counts restart, and saved state need not say which. */
  async select(): Promise<Selection> {
    for (const activationGroup of this.activationGroups)
      if (activationGroup.left <= 0) activationGroup.left = edgesNeeded(activationGroup);
    const names = this.ending ? [this.ending] : this.ready.splice(0);
    this.ending = undefined;
    return {
      speakers: names.flatMap((name) => this.conversation.find(name) ?? []),
      takesErrorOf: (name) => this.rules.get(name)?.takesErrors === true,
    };
  }

  advance(turns: Turn[], scope: Scope): Promise<string | undefined> {
    const replies = turns.flatMap(({ shared }) => shared);
    return this.follow(replies, scope, { isNoted: true });
  }

  /** Replays the earlier turns on this graph, so that new nodes and edges count. */
  async replayTurns({ opening, completedTurns, speaking, scopeOf }: RunHistory): Promise<string | undefined> {
    const reader = new StateReader("lenient");
    if (!reader.part(this.name, () => this.loadState(opening, reader))) this.reset();
    let reason: string | undefined;
    for (const [turn, { speakers, shared }] of completedTurns.entries()) {
      for (const activationGroup of this.activationGroups)
        if (activationGroup.left <= 0 && speakers.includes(activationGroup.target))
          activationGroup.left = edgesNeeded(activationGroup);
      this.ready = this.ready.filter((name) => !speakers.includes(name));
      const isNoted = turn === completedTurns.length - 1 && !speaking.length;
      reason = await this.follow(shared, scopeOf(turn), { isNoted });
    }
    if (reason && speaking.length) [this.ready, this.ending] = [[], undefined];
    this.ready.push(...speaking.filter((name) => !this.ready.includes(name)));
    return reason;
  }

  explainStop(): string | undefined {
    return this.endDetail;
  }

  private async follow(
    replies: ChatMessage[],
    scope: Scope,
    { isNoted }: { isNoted: boolean },
  ): Promise<string | undefined> {
    for (const { source } of replies) this.counts.add(source);
    let ending: string | undefined;
    for (const [index, reply] of replies.entries()) {
      const { source } = reply;
      const rules = this.rules.get(source);
      const name = `${source}.${index}`;
      const { taken, tried } = rules
        ? await rules.decide(reply, { counts: this.counts, scope: scope.at(name) })
        : { taken: this.matchConditions(reply), tried: undefined };
      const next = [...new Set(taken.map(({ target }) => target))];
      if (tried && isNoted) noteDecision(scope, name, { team: this.team, kind: "edge", after: source, tried, next });
      // An ending waits for no other edge.
      ending ??= next.find((target) => this.endings.has(target));
      for (const { activationGroup } of taken)
        if (--activationGroup.left === 0) this.ready.push(activationGroup.target);
      const edges = this.leaving.get(source);
      if (taken.length || !edges) this.deadEnds.delete(source);
      else this.deadEnds.set(source, tried ? describeUnmatched(source, tried) : describeDeadEnd(source, edges));
    }
    this.ending = undefined;
    if (this.ready.length && !ending) return undefined;
    this.endDetail = [
      ...this.deadEnds.values(),
      ...this.activationGroups.filter((group) => group.left > 0 && group.left < edgesNeeded(group)).map(describeWait),
    ].join(" ");
    this.reset();
    this.ending = ending;
    return "Digraph execution is complete";
  }

  private matchConditions(reply: ChatMessage): Edge[] {
    const text = modelText(reply);
    return (this.leaving.get(reply.source) ?? []).filter(({ condition = "" }) => contains(text, condition));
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
      teamwright: { layout: this.layout, underway, ...(this.rules.size > 0 && { turns: this.counts.save() }) },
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
    this.counts.load(teamwright?.turns ?? {});
  }

  reset(): void {
    this.deadEnds.clear();
    this.counts.reset();
    this.ending = undefined;
    this.ready = [...this.starts];
    for (const activationGroup of this.activationGroups) activationGroup.left = edgesNeeded(activationGroup);
  }
}

export const graph = implementTeam(
  graphTeam,
  (conversation, config, builder) => new GraphManager(conversation, config, builder),
);
