import { getAt, isObject, type Json, type JsonObject, omit, type Path, setAt, textOf } from "@/lib/base/json";
import type { Component } from "../../component";
import { type Activation, bySource } from "../../graph";
import { edgeKey, flowOf, isBranchGroup } from "../../graph-joins";
import { type When, whenSchema } from "../../rules/rule";
import { whenSentence } from "../../rules/sentence";
import { edgesPath, followingEdges, graphOf, keyOfEdge, NODES, START, WHEN, withChosenStart } from "./graph-groups";
import { type LinkRules, listAt, type TeamLink, type Wait } from "./link-rules";
import { isFailingEnd, whyNotFromEnding } from "./members";

/** The turn limit that a graph gets with its first loop, since Python refuses a loop that nothing ends. */
const LOOP_TURNS = 20;

type Edge = Omit<TeamLink, "id"> & { path: Path; source: string; group: string; key: string };
type EdgePlace = Pick<TeamLink, "from" | "path">;

/** An edge's rule, if it has one that can be read. */
export function whenOf(edge: Json | undefined): When | undefined {
  const written = getAt(edge, WHEN);
  return written ? whenSchema.safeParse(written).data : undefined;
}

/** What decides an edge, in words. AutoGen's condition is only its text. */
export function edgeLabel(edge: Json | undefined): string | undefined {
  if (!getAt(edge, WHEN)) return textOf(getAt(edge, ["condition"]));
  const when = whenOf(edge);
  return when ? whenSentence(when) : "a rule that cannot be read";
}

function stepsOf(team: Component): string[] {
  const nodes = getAt(team, NODES);
  return Object.keys(isObject(nodes) ? nodes : {});
}

function edgesOf(team: Component): Edge[] {
  return stepsOf(team).flatMap((from) =>
    listAt(team, edgesPath(from)).flatMap((edge, index) => {
      const [to, group] = ["target", "activation_group"].map((key) => textOf(getAt(edge, [key])));
      const path = [...edgesPath(from), index];
      return to ? [{ source: from, from, to, group: group || to, path, key: keyOfEdge(from, edge) }] : [];
    }),
  );
}

/** The copies of an edge that counts in several groups are drawn and edited as one. */
function firstCopies(edges: Edge[]): Edge[] {
  const firsts = new Map(edges.toReversed().map((edge) => [edge.key, edge]));
  return edges.filter((edge) => firsts.get(edge.key) === edge);
}

function copiesOf(team: Component, { from, path = [] }: EdgePlace): Edge[] {
  const wanted = keyOfEdge(from, getAt(team, path));
  return edgesOf(team).filter(({ key }) => key === wanted);
}

function without(team: Component, edges: Edge[]): Component {
  return edges.reduceRight((result, { path }) => setAt(result, path, undefined), team);
}

/** Leaves one copy of each of these edges, with these fields. */
function regroup(team: Component, edges: Edge[], fields: JsonObject): Component {
  const kept = firstCopies(edges);
  const changed = kept.reduce((result, { path }) => {
    const edge = getAt(result, path);
    return isObject(edge) ? setAt(result, path, { ...edge, ...fields }) : result;
  }, team);
  return without(
    changed,
    edges.filter((edge) => !kept.includes(edge)),
  );
}

function startsOf(team: Component): string[] {
  const chosen = textOf(getAt(team, START));
  if (chosen) return [chosen];
  const targets = new Set(edgesOf(team).map(({ to }) => to));
  return stepsOf(team).filter((name) => !targets.has(name));
}

/** Whether an edge from `from` to `to` would close a loop. */
export function wouldLoop(team: Component, from: string, to: string): boolean {
  const leaving = bySource(edgesOf(team));
  const reached = new Set([to]);
  for (const name of reached) for (const edge of leaving.get(name) ?? []) reached.add(edge.to);
  return reached.has(from);
}

/** The edges into a step that count together. One in a group of its own starts the step alone. */
function joining(edges: Edge[], step: string): Edge[] {
  return edges.filter(({ to, group }) => to === step && (group === step || isBranchGroup(group)));
}

function waitsFor(team: Component, step: string, joined: Edge[]): Wait {
  if (joined.some(({ group }) => group !== step)) return "branch";
  const [first] = joined;
  const own = getAt(team, [...NODES, step, "activation"]);
  return own === "any" || (first && getAt(team, [...first.path, "activation_condition"]) === "any") ? "any" : "all";
}

/** Sets whether a step waits for all of the edges that join in it, or for any one. */
export function setJoin(team: Component, step: string, activation: Activation): Component {
  const fields = { activation_group: step, activation_condition: activation };
  const joined = regroup(team, joining(edgesOf(team), step), fields);
  return setAt(admit(joined, step), [...NODES, step, "activation"], activation);
}

export function startsAlone(team: Component, link: TeamLink): boolean {
  return !joining(copiesOf(team, link), link.to).length;
}

function grouping(team: Component, { from, to }: Pick<TeamLink, "from" | "to">, isAlone: boolean): JsonObject {
  if (isAlone) return { activation_group: `${to}_after_${from}`, activation_condition: "all" };
  const isAny = waitsFor(team, to, joining(edgesOf(team), to)) === "any";
  return { activation_group: to, activation_condition: isAny ? "any" : "all" };
}

/** Takes an edge out of its target's join, or puts it back. */
export function setStartsAlone(team: Component, link: TeamLink, isAlone: boolean): Component {
  return regroup(team, copiesOf(team, link), grouping(team, link, isAlone));
}

/** An edge has AutoGen's condition or a rule, and never both. */
function setTest(team: Component, link: EdgePlace, condition: string | undefined, when: When | undefined): Component {
  const changed = copiesOf(team, link).reduce((result, { path }) => {
    const edge = setAt(getAt(result, path) ?? {}, ["condition"], condition);
    const written = getAt(edge, ["teamwright"]);
    const own = { ...omit(isObject(written) ? written : {}, "when"), ...(when && { when }) };
    return setAt(result, path, setAt(edge, ["teamwright"], Object.keys(own).length ? own : undefined));
  }, team);
  return followingEdges(team, changed);
}

export function setCondition(team: Component, link: EdgePlace, condition: string | undefined): Component {
  return setTest(team, link, condition, undefined);
}

export function setWhen(team: Component, link: EdgePlace, when: When): Component {
  return setTest(team, link, undefined, when);
}

/** Adds an edge as it is given, with the steps that it needs. Branches speak in the order of their edges, so it keeps the steps' order. */
export function withEdge(team: Component, from: string, edge: Json): Component {
  const [steps, edges] = [stepsOf(team), listAt(team, edgesPath(from))];
  const place = (one: Json): number => steps.indexOf(textOf(getAt(one, ["target"])) ?? "");
  const index = edges.findLastIndex((other) => place(edge) < 0 || place(other) <= place(edge)) + 1;
  return setAt(admit(team, from), edgesPath(from), edges.toSpliced(index, 0, edge));
}

/** A failing end waits for no second edge, so its edges need no groups. */
function admit(team: Component, name: string): Component {
  if (getAt(team, [...NODES, name])) return team;
  return setAt(team, [...NODES, name], { name, edges: [], ...(isFailingEnd(team, name) && { activation: "any" }) });
}

function returnsOf(team: Component): Set<string> {
  const graph = graphOf(team);
  return new Set(graph && flowOf(graph).returns.map(edgeKey));
}

function connect(team: Component, from: string, to: string): Component {
  const admitted = admit(team, to);
  const drawn = (isAlone: boolean): Component =>
    followingEdges(team, withEdge(admitted, from, { target: to, ...grouping(team, { from, to }, isAlone) }));
  const joined = drawn(false);
  if (!wouldLoop(team, from, to)) return joined;
  return withLoopLimit(returnsOf(joined).has(keyOfEdge(from, { target: to })) ? drawn(true) : joined);
}

function withLoopLimit(team: Component): Component {
  const hasLimit = team.config.termination_condition || team.config.max_turns;
  return hasLimit || !returnsOf(team).size ? team : setAt(team, ["config", "max_turns"], LOOP_TURNS);
}

/** Adds edges that have their groups already, and gives a loop among them its start and its limit. */
export function withCopiedEdges(team: Component, edges: { from: string; edge: Json }[]): Component {
  const linked = edges.reduce((result, { from, edge }) => withEdge(result, from, edge), team);
  return withLoopLimit(followingEdges(linked, linked));
}

/** The steps that remain wait as the remaining edges imply. */
export function withoutSteps(team: Component, isDropped: (step: string) => boolean): Component {
  const unlinked = without(
    team,
    edgesOf(team).filter(({ to }) => isDropped(to)),
  );
  const dropped = stepsOf(team).filter(isDropped);
  return followingEdges(
    team,
    dropped.reduce((result, step) => setAt(result, [...NODES, step], undefined), unlinked),
  );
}

export const graphLinkRules: LinkRules = {
  shape: "flow",
  noun: "Edge",
  links(team) {
    const returns = returnsOf(team);
    return firstCopies(edgesOf(team)).map(({ from, to, path, key }) => ({
      from,
      to,
      label: edgeLabel(getAt(team, path)),
      path,
      isReturn: returns.has(key),
    }));
  },
  starts: startsOf,
  whyNotFrom: whyNotFromEnding,
  connect,
  disconnect: (team, link) => followingEdges(team, without(team, copiesOf(team, link))),
  startWith: (team, name) => withChosenStart(admit(team, name), name),
  joins(team) {
    const edges = edgesOf(team);
    const gathered = stepsOf(team)
      .filter((step) => !isFailingEnd(team, step))
      .map((step) => ({ step, into: joining(edges, step) }));
    return new Map(gathered.flatMap(({ step, into }) => (into.length > 1 ? [[step, waitsFor(team, step, into)]] : [])));
  },
  admit,
  forget: (team, name) => withoutSteps(team, (step) => step === name),
};
