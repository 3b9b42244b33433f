import { getAt, type Path, setAt, textOf } from "@/lib/base/json";
import { type Component, participantName } from "../../component";
import { fieldsOf } from "../../fields";
import { completeHandoff } from "../../kinds/agents/handoffs";
import { handoffCondition } from "../../kinds/teams/conditions";
import { createComponent, findKind, isKind } from "../../registry";
import { allComponents, componentAt, type Placed } from "../../walk";
import { combine } from "../stop-tree";
import { type LinkRules, listAt, memberNames, type TeamLink, USER } from "./link-rules";
import { memberNamed, membersOf, placeAfter, unwrapped } from "./members";

const CONDITION = ["config", "termination_condition"];

function listPath(member: Placed): Path {
  return [...unwrapped(member).path, "config", "handoffs"];
}

function handoffLinks(team: Component): (Omit<TeamLink, "id"> & { path: Path })[] {
  return membersOf(team).flatMap((member) =>
    listAt(team, listPath(member)).flatMap((handoff, index) => {
      const to = textOf(handoff) ?? textOf(getAt(handoff, ["target"]));
      if (!to) return [];
      const description = textOf(getAt(handoff, ["description"]));
      const label = description === completeHandoff({ target: to }).description ? undefined : description;
      return [{ from: participantName(member.component), to, label, path: [...listPath(member), index] }];
    }),
  );
}

/** Python fails on a handoff to someone outside the team unless it stops the run. */
function stoppingForUser(team: Component): Component {
  const condition = componentAt(team, CONDITION);
  const isAwaited = (condition ? allComponents(condition) : []).some(
    ({ component }) => isKind(component, handoffCondition) && component.config.target === USER,
  );
  if (isAwaited || memberNames(team).includes(USER)) return team;
  return combine(team, CONDITION, "any", createComponent(handoffCondition, { target: USER })).document;
}

export const handoffLinkRules: LinkRules = {
  shape: "flow",
  noun: "Handoff",
  guests: [USER],
  links: handoffLinks,
  starts: (team) => memberNames(team).slice(0, 1),
  whyNotFrom(team, from) {
    const member = memberNamed(team, from);
    const kind = member && findKind(unwrapped(member).component.provider);
    if (kind && fieldsOf(kind).some(({ name }) => name === "handoffs")) return undefined;
    return `${from} cannot choose whom to hand off to; draw from an assistant.`;
  },
  whyNot: (_team, from, to) =>
    from === to ? "An agent keeps the turn until it hands off; draw to someone else." : undefined,
  connect(team, from, to) {
    const member = memberNamed(team, from);
    if (!member) return team;
    const path = listPath(member);
    const linked = setAt(team, path, [...listAt(team, path), completeHandoff({ target: to })]);
    return to === USER ? stoppingForUser(linked) : linked;
  },
  disconnect: (team, { path }) => (path ? setAt(team, path, undefined) : team),
  startWith: (team, name) => placeAfter(team, name),
  forget: (team, name) =>
    handoffLinks(team)
      .filter(({ to }) => to === name)
      .reduceRight((result, { path }) => setAt(result, path, undefined), team),
};
