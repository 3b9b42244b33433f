import { type Component, classNameOf, componentsIn, isComponent, participantName, textOf } from "../component";
import { getAt } from "../json";
import type { Reporter } from "../kind";
import type { TeamConfig } from "./team-basics";

const HANDING_OFF = ["AssistantAgent", "UserProxyAgent", "MagenticOneCoderAgent"];

/** An agent from outside AutoGen gets the benefit of the doubt. */
function canHandOff({ provider, config }: Component): boolean {
  if (isComponent(config.wrapped_agent)) return canHandOff(config.wrapped_agent);
  return !provider.startsWith("autogen_") || HANDING_OFF.includes(classNameOf(provider));
}

/** The targets of the handoffs that a stop condition waits for. */
function awaitedTargets({ config }: Component): string[] {
  return [textOf(config.target) ?? [], ...componentsIn(config.conditions).map(awaitedTargets)].flat();
}

export function checkHandoffs({ participants, termination_condition }: TeamConfig, report: Reporter): void {
  const [first] = participants;
  if (first && !canHandOff(first)) {
    const message = `${participantName(first)} speaks first but cannot hand off; put an assistant or a person first.`;
    report.error(["participants", 0], message);
  }
  const awaited = termination_condition ? awaitedTargets(termination_condition) : [];
  const known = new Set(["user", ...participants.map(participantName), ...awaited]);
  for (const [index, participant] of participants.entries()) {
    const { handoffs } = participant.config;
    for (const [place, handoff] of (Array.isArray(handoffs) ? handoffs : []).entries()) {
      const target = textOf(handoff) ?? textOf(getAt(handoff, ["target"]));
      if (target === undefined || known.has(target)) continue;
      const message = `“${target}” is not in this team, so a handoff to it ends the run; add that agent, or correct the name.`;
      report.warning(["participants", index, "config", "handoffs", place], message);
    }
  }
}
