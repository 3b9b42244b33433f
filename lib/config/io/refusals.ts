// Why a file that parses gives no team, and what to do about it.

import { TeamwrightError } from "@/lib/base/errors";
import { isObject, type Json, textOf } from "@/lib/base/json";
import { type Component, classNameOf, TYPE_NOUNS } from "../component";
import { typeOf } from "../registry";

const HOW_TO_EXPORT = "download the team from AutoGen Studio, or save its dump_component() as JSON";

function describe(value: Json): string {
  const object = isObject(value) ? value : {};
  if (object.agent_states || textOf(object.type)?.endsWith("State")) {
    return "is a saved state, which holds a conversation but not the team; open the team's own file, and give this one to “teamwright run TEAM --state FILE”";
  }
  if (object.task_result || Array.isArray(object.messages)) {
    return `is the record of a conversation, not a team; ${HOW_TO_EXPORT}`;
  }
  if (isObject(object.metadata) && (object.components || object.items)) {
    return "is a gallery with no team, agent or model in it; add one in AutoGen Studio and download it again";
  }
  if (typeof object.provider === "string") return 'has a "provider" but no "config" object; put its settings in one';
  if (isObject(object.config))
    return 'has a "config" but no "provider"; add the class, such as autogen_agentchat.teams.RoundRobinGroupChat';
  return `holds no AutoGen component (an object with a "provider" and a "config"); ${HOW_TO_EXPORT}`;
}

export function nothingFound(value: Json, name: string): TeamwrightError {
  return new TeamwrightError("invalid_file", `${name} ${describe(value)}.`);
}

export function notRunnable(component: Component, name: string): TeamwrightError {
  const type = typeOf(component);
  const holder = type === "termination" ? "a team" : "an agent";
  return new TeamwrightError(
    "invalid_file",
    `${name} holds ${type ? TYPE_NOUNS[type] : "a part"} (${classNameOf(component.provider)}) but no team or agent; put it in the config of ${holder}, and open that.`,
  );
}
