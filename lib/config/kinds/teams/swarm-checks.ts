import { getAt, textOf } from "@/lib/base/json";
import { type Component, classNameOf, componentsIn, isComponent, participantName } from "../../component";
import type { Reporter } from "../../kind";
import { forEachAgent } from "../agents/for-each";
import type { TeamConfig } from "./team-basics";

const HANDING_OFF = ["AssistantAgent", "UserProxyAgent", "MagenticOneCoderAgent"];

function innermost(agent: Component): Component {
  return isComponent(agent.config.wrapped_agent) ? innermost(agent.config.wrapped_agent) : agent;
}

/** An agent from outside AutoGen is assumed to be able to hand off. */
const isForeign = ({ provider }: Component): boolean =>
  !provider.startsWith("autogen_") && provider !== forEachAgent.provider;

function canHandOff(member: Component): boolean {
  const agent = innermost(member);
  return isForeign(agent) || HANDING_OFF.includes(classNameOf(agent.provider));
}

/** The targets of the handoffs that a stop condition waits for. */
function awaitedTargets({ config }: Component): string[] {
  return [textOf(config.target) ?? [], ...componentsIn(config.conditions).map(awaitedTargets)].flat();
}

function stopsAfter(condition: Component | undefined, name: string): boolean {
  const { sources, conditions } = condition?.config ?? {};
  return [sources].flat().includes(name) || componentsIn(conditions).some((inner) => stopsAfter(inner, name));
}

/** Undefined for an entry that names nobody. */
function targetsOf({ config: { handoffs } }: Component): (string | undefined)[] {
  return (Array.isArray(handoffs) ? handoffs : []).map((one) => textOf(one) ?? textOf(getAt(one, ["target"])));
}

/** The names that the turn can come to, or undefined if it comes to an agent whose handoffs cannot be read. */
function reachedIn(participants: Component[]): Set<string | undefined> | undefined {
  const reached = new Set<string | undefined>(participants.slice(0, 1).map(participantName));
  const members = new Map<string | undefined, Component>(
    participants.toReversed().map((one) => [participantName(one), one]),
  );
  for (const name of reached) {
    const member = members.get(name);
    const agent = member && innermost(member);
    if (agent && isForeign(agent)) return undefined;
    for (const target of agent ? targetsOf(agent) : []) reached.add(target);
  }
  return reached;
}

export function checkHandoffs({ participants, termination_condition }: TeamConfig, report: Reporter): void {
  const [first] = participants;
  const isStuck = first && !canHandOff(first);
  if (isStuck) {
    const message = `${participantName(first)} speaks first but cannot hand off; put an assistant or a person first.`;
    report.error(["participants", 0], message);
  }
  const awaited = termination_condition ? awaitedTargets(termination_condition) : [];
  const known = new Set(["user", ...participants.map(participantName), ...awaited]);
  const reached = isStuck ? undefined : reachedIn(participants);
  for (const [index, participant] of participants.entries()) {
    for (const [place, target] of targetsOf(participant).entries()) {
      if (target === undefined || known.has(target)) continue;
      const message = `“${target}” is not in this team, so a handoff to it ends the run; add that agent, or correct the name.`;
      report.warning(["participants", index, "config", "handoffs", place], message);
    }
    const name = participantName(participant);
    if (index > 0 && innermost(participant).provider === forEachAgent.provider) {
      const message = `${name} cannot hand off, so it goes through its list again at every turn; stop the team when it has spoken, or use a graph.`;
      if (!stopsAfter(termination_condition, name)) report.warning(["participants", index], message);
    }
    if (reached && !reached.has(name))
      report.warning(
        ["participants", index],
        `No handoff leads to ${name}, so it gets no turn; add one, or remove it.`,
      );
  }
}
