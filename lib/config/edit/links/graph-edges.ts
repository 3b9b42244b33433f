import { getAt, isObject, type Json, type JsonObject, type Path, sameJson, setAt, textOf } from "@/lib/base/json";
import type { Component } from "../../component";
import { type Activation, bySource } from "../../graph";
import { type LinkRules, listAt, type TeamLink } from "./link-rules";

const NODES = ["config", "graph", "nodes"];
const START = ["config", "graph", "default_start_node"];

/** The turn limit that a graph gets with its first loop, since Python refuses a loop that nothing ends. */
const LOOP_TURNS = 20;

type Edge = Omit<TeamLink, "id"> & { path: Path; source: string; group: string };

function stepsOf(team: Component): string[] {
  const nodes = getAt(team, NODES);
  return Object.keys(isObject(nodes) ? nodes : {});
}

function edgesOf(team: Component): Edge[] {
  return stepsOf(team).flatMap((from) =>
    listAt(team, [...NODES, from, "edges"]).flatMap((edge, index) => {
      const [to, label, group] = ["target", "condition", "activation_group"].map((key) => textOf(getAt(edge, [key])));
      const path = [...NODES, from, "edges", index];
      return to ? [{ source: from, from, to, label, group: group ?? to, path }] : [];
    }),
  );
}

/** The steps that nothing leads to. */
function stepsWithoutInput(team: Component): string[] {
  const targets = new Set(edgesOf(team).map(({ to }) => to));
  return stepsOf(team).filter((name) => !targets.has(name));
}

function startsOf(team: Component): string[] {
  const chosen = textOf(getAt(team, START));
  return chosen ? [chosen] : stepsWithoutInput(team);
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
  return edges.filter(({ to, group }) => to === step && group === step);
}

function waitsFor(team: Component, step: string, [first]: Edge[]): Activation {
  const own = getAt(team, [...NODES, step, "activation"]);
  return own === "any" || (first && getAt(team, [...first.path, "activation_condition"]) === "any") ? "any" : "all";
}

/** Sets whether a step waits for all of the edges that join in it, or for any one. */
export function setJoin(team: Component, step: string, activation: Activation): Component {
  const joined = joining(edgesOf(team), step).reduce(
    (result, { path }) => setAt(result, [...path, "activation_condition"], activation),
    team,
  );
  return setAt(admit(joined, step), [...NODES, step, "activation"], activation);
}

export function startsAlone(team: Component, { path = [], to }: TeamLink): boolean {
  return (textOf(getAt(team, [...path, "activation_group"])) ?? to) !== to;
}

function grouping(team: Component, { from, to }: Pick<TeamLink, "from" | "to">, isAlone: boolean): JsonObject {
  return isAlone
    ? { activation_group: `${to}_after_${from}`, activation_condition: "all" }
    : { activation_group: to, activation_condition: waitsFor(team, to, joining(edgesOf(team), to)) };
}

/** Takes an edge out of its target's join, or puts it back. */
export function setStartsAlone(team: Component, link: TeamLink, isAlone: boolean): Component {
  const edge = link.path && getAt(team, link.path);
  return link.path && isObject(edge) ? setAt(team, link.path, { ...edge, ...grouping(team, link, isAlone) }) : team;
}

/** Adds an edge as it is given, with the steps that it needs. */
export function withEdge(team: Component, from: string, edge: Json): Component {
  const path = [...NODES, from, "edges"];
  return setAt(admit(team, from), path, [...listAt(team, path), edge]);
}

function admit(team: Component, name: string): Component {
  return getAt(team, [...NODES, name]) ? team : setAt(team, [...NODES, name], { name, edges: [] });
}

/** A first step is named only while the edges do not tell it. */
function withoutNeedlessStart(team: Component): Component {
  const chosen = getAt(team, START);
  const isNeedless =
    typeof chosen === "string" && (!stepsOf(team).includes(chosen) || sameJson(stepsWithoutInput(team), [chosen]));
  return isNeedless ? setAt(team, START, undefined) : team;
}

/** A loop needs more than its edge: a group of its own, a first step that is named, and a limit. */
function connect(team: Component, from: string, to: string): Component {
  const isLoop = wouldLoop(team, from, to);
  const linked = withEdge(admit(team, to), from, { target: to, ...grouping(team, { from, to }, isLoop) });
  if (!isLoop) return getAt(team, START) === to ? withoutNeedlessStart(setAt(linked, START, from)) : linked;
  const started = startsOf(team).includes(to) ? setAt(linked, START, to) : linked;
  const hasLimit = team.config.termination_condition || team.config.max_turns;
  return hasLimit ? started : setAt(started, ["config", "max_turns"], LOOP_TURNS);
}

export const graphLinkRules: LinkRules = {
  shape: "flow",
  noun: "Edge",
  links: (team) =>
    edgesOf(team).map(({ from, to, label, path, group }) => ({
      from,
      to,
      label,
      path,
      isReturn: group !== to && wouldLoop(team, from, to),
    })),
  starts: startsOf,
  connect,
  disconnect: (team, { path }) => (path ? withoutNeedlessStart(setAt(team, path, undefined)) : team),
  startWith: (team, name) => withoutNeedlessStart(setAt(admit(team, name), START, name)),
  joins(team) {
    const edges = edgesOf(team);
    const gathered = stepsOf(team).map((step) => ({ step, into: joining(edges, step) }));
    return new Map(gathered.flatMap(({ step, into }) => (into.length > 1 ? [[step, waitsFor(team, step, into)]] : [])));
  },
  admit,
  forget(team, name) {
    const unlinked = edgesOf(team)
      .filter(({ to }) => to === name)
      .reduceRight((result, { path }) => setAt(result, path, undefined), team);
    return withoutNeedlessStart(setAt(unlinked, [...NODES, name], undefined));
  },
};
