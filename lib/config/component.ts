import { isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";

/** AutoGen's component envelope. Keys that are not listed here are kept as they came. */
export interface Component extends JsonObject {
  provider: string;
  config: JsonObject;
}

export type ComponentType =
  | "team"
  | "agent"
  | "model"
  | "tool"
  | "workbench"
  | "termination"
  | "chat_completion_context"
  | "memory"
  | "code_executor"
  | "structured_message"
  | "cache_store"
  | "token_provider";

/** How messages speak of each type. */
export const TYPE_NOUNS: Record<ComponentType, string> = {
  team: "a team",
  agent: "an agent",
  model: "a model",
  tool: "a tool",
  workbench: "a workbench",
  termination: "a stop condition",
  chat_completion_context: "a model context",
  memory: "a memory",
  code_executor: "a code executor",
  structured_message: "an output format",
  cache_store: "a cache store",
  token_provider: "a token provider",
};

export function isComponent(value: unknown): value is Component {
  return isObject(value) && typeof value.provider === "string" && isObject(value.config);
}

/** The components in a slot that holds one, a list or nothing. */
export function componentsIn(value: Json | undefined): Component[] {
  return (Array.isArray(value) ? value : [value]).filter(isComponent);
}

/** What Teamwright keeps on an envelope for which AutoGen has no field. */
export function extensionOf(component: Component): JsonObject {
  return isObject(component.teamwright) ? component.teamwright : {};
}

/** Merges `fields` into the `teamwright` key. `undefined` removes a field, and an empty key goes too. */
export function withExtension(component: Component, fields: JsonObject): Component {
  const entries = Object.entries({ ...extensionOf(component), ...fields }).filter(([, value]) => value !== undefined);
  return entries.length ? { ...component, teamwright: Object.fromEntries(entries) } : omit(component, "teamwright");
}

export function classNameOf(provider: string): string {
  return provider.slice(provider.lastIndexOf(".") + 1);
}

/** The name that speaks in a conversation and keys the saved state. */
export function participantName(component: Component): string {
  return textOf(component.config.name) ?? classNameOf(component.provider);
}

/** The name in lists and to clients. */
export function teamName(component: Component): string {
  return textOf(component.label) ?? participantName(component);
}
