// The edits that take something away from where it is.

import { getAt, type Path, setAt, startsWithPath } from "@/lib/base/json";
import type { Component } from "../component";
import { fieldsOf } from "../fields";
import type { Kind } from "../kind";
import { isEnding } from "../kinds/agents/fail";
import { graphTeam } from "../kinds/teams/teams";
import { createComponent, isKind, typeOf } from "../registry";
import { componentAt } from "../walk";
import { type Added, addComponent, fillModels, removeComponent, sharedModelOf, updateAt } from "./edits";
import { linkRulesOf, teamLinks } from "./links";
import { wouldLoop } from "./links/graph-edges";
import { WHEN } from "./links/graph-groups";
import { LEAD, memberNames, type Refusal, type TeamLink } from "./links/link-rules";
import { isFailingEnd, memberNamed, membersOf } from "./links/members";
import { speakersOf, withSpeakers } from "./links/speakers";
import { withoutLostStops } from "./lost-stops";
import { tidied } from "./positions";
import { removeCondition } from "./stop-tree";

/** Removes several members of one team, or one component of any type. */
export function removeComponents(root: Component, paths: Path[]): Component {
  const lastFirst = paths.toSorted((one, other) => Number(other.at(-1)) - Number(one.at(-1)));
  return lastFirst.reduce(
    (result, path) => (path.at(-2) === "conditions" ? removeCondition : removeComponent)(result, path),
    root,
  );
}

/** A candidate's link is its place in the team, so the agent goes with it. */
export function removeLink(root: Component, teamPath: Path, link: TeamLink): { document: Component } | Refusal {
  const team = componentAt(root, teamPath) ?? root;
  const { disconnect } = linkRulesOf(team);
  if (disconnect && link.path)
    return { document: withoutLostStops(root, setAt(root, teamPath, disconnect(team, link))) };
  const candidate = link.from === LEAD && memberNamed(team, link.to, teamPath);
  if (candidate) return { document: removeComponent(root, candidate.path) };
  return { refusal: `Someone always speaks after ${link.from}; draw from it to another agent, or remove ${link.to}.` };
}

/** Moves a model, a tool or a memory to another owner. Two models trade places, so that nobody is left without. */
export function movePart(root: Component, from: Path, ownerPath: Path): Added | Refusal {
  const part = componentAt(root, from);
  if (!part || startsWithPath(ownerPath, from))
    return { refusal: "A part cannot go inside itself; drop it on an agent." };
  const added = addComponent(root, ownerPath, part);
  if ("refusal" in added) return added;
  const displaced = typeOf(part) === "model" ? componentAt(root, added.path) : undefined;
  return { ...added, document: setAt(added.document, from, displaced) };
}

/** A new graph follows the old team's links, less those that loop, or else the order of its members. */
function withSteps(graph: Component, before: Component): Component {
  const names = memberNames(graph);
  const kept = teamLinks(before).filter(({ from, to }) => names.includes(from) && names.includes(to));
  const chain = names.slice(1).map((to, index) => ({ from: names[index] ?? to, to }));
  const { admit = (team: Component) => team, connect } = linkRulesOf(graph);
  return (kept.length ? kept : chain).reduce(
    (team, { from, to }) => (wouldLoop(team, from, to) ? team : connect(team, from, to)),
    names.reduce(admit, graph),
  );
}

/** Rules mean nothing in another kind of team, where a failing end that they led to would simply get its turn. */
function withoutRules(team: Component): Component {
  const ends = membersOf(team).filter(({ component }) => isEnding(component));
  return removeComponents(
    withSpeakers(team, []),
    ends.map(({ path }) => path),
  );
}

/** Whether a change of kind would drop rules or a failing end. */
export function hasRules(team: Component): boolean {
  return (
    speakersOf(team).length > 0 ||
    memberNames(team).some((name) => isFailingEnd(team, name)) ||
    teamLinks(team).some(({ path }) => path && getAt(team, [...path, ...WHEN]))
  );
}

/** Keeps the agents, the stop condition and whatever else the new kind also has. `model` is for a kind that needs one. */
export function changeTeamKind(root: Component, path: Path, kind: Kind, model?: Component): Component {
  return updateAt(root, path, (before) => {
    if (isKind(before, kind)) return before;
    const team = withoutRules(before);
    const names = new Set(fieldsOf(kind).map(({ name }) => name));
    const kept = Object.fromEntries(Object.entries(team.config).filter(([name]) => names.has(name)));
    const changed = fillModels({ ...team, ...createComponent(kind, kept) }, sharedModelOf(root) ?? model);
    const wired = kind === graphTeam ? withSteps(changed, team) : changed;
    return linkRulesOf(wired).shape === linkRulesOf(team).shape ? wired : tidied(wired);
  });
}
