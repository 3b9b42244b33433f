// The changes that a fork can make to a team without opening the builder: instructions and models.
import { TeamwrightError } from "@/lib/base/errors";
import { formatPath, type Path, sameJson, setAt, textOf } from "@/lib/base/json";
import { type Component, isComponent, participantName, teamName } from "../component";
import { type Field, fieldsOf } from "../fields";
import { unlinked } from "../library-link";
import { findKind, typeOf } from "../registry";
import { allComponents } from "../walk";

const PROMPT_FIELDS = ["system_message", "instruction", "selector_prompt", "final_answer_prompt"];

/** An agent, or a team that asks a model who speaks. */
export interface ModelUser {
  id: string;
  name: string;
  isAgent: boolean;
  path: Path;
  model: Component;
  prompt: { field: string; title: string; text: string; isTemplate: boolean } | undefined;
}

function promptOf(component: Component): ModelUser["prompt"] {
  const kind = findKind(component.provider);
  const isPrompt = ({ name, widget }: Field): boolean => PROMPT_FIELDS.includes(name) && widget !== "hidden";
  const field = kind && fieldsOf(kind).find(isPrompt);
  if (!field) return undefined;
  const text = textOf(component.config[field.name] ?? field.default) ?? "";
  return { field: field.name, title: field.title ?? "Instructions", text, isTemplate: field.template !== undefined };
}

export function modelUsersOf(team: Component): ModelUser[] {
  return allComponents(team).flatMap(({ component, path }) => {
    const [type, model] = [typeOf(component), component.config.model_client];
    if (!isComponent(model) || (type !== "agent" && type !== "team")) return [];
    const name = type === "team" ? `${teamName(component)} (the team)` : participantName(component);
    return { id: formatPath(path), name, isAgent: type === "agent", path, model, prompt: promptOf(component) };
  });
}

/** `edited` is `original` with other instructions or models. */
export function changedUsersOf(original: Component, edited: Component): ModelUser[] {
  const before = modelUsersOf(original);
  return modelUsersOf(edited).filter((user, index) => !sameJson(user, before[index]));
}

export function withPrompt(team: Component, { path, prompt }: ModelUser, text: string): Component {
  return prompt ? setAt(team, [...path, "config", prompt.field], text) : team;
}

export function withModelOf(team: Component, { path }: ModelUser, model: Component): Component {
  return setAt(team, [...path, "config", "model_client"], model);
}

export interface AgentEdit {
  /** Its id or its name. */
  agent: string;
  instructions?: string | undefined;
  model?: Component | undefined;
}

export function findModelUser(team: Component, agent: string): ModelUser | undefined {
  const users = modelUsersOf(team);
  return users.find(({ id }) => id === agent) ?? users.find(({ name }) => name === agent);
}

export function withEdit(team: Component, { agent, instructions, model }: AgentEdit): Component {
  const user = findModelUser(team, agent);
  if (!user || (instructions !== undefined && !user.prompt)) {
    const lacking = user ? "instructions" : "a model";
    throw new TeamwrightError("bad_request", `The run's team has no agent ${agent} with ${lacking}; check the name.`);
  }
  const told = instructions === undefined ? team : withPrompt(team, user, instructions);
  return model ? withModelOf(told, user, model) : told;
}

/** Another model at the same address. It is no longer the Library's, whose name would otherwise come back. */
export function renamedModel(model: Component, name: string): Component {
  return setAt(unlinked(model), ["config", "model"], name);
}
