// What the converters of older formats share.

import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import type { Component, ComponentType } from "../../component";
import { toIdentifier } from "../../kinds/names";
import { findKind } from "../../registry";
import type { Note } from "../note";

export const AGENTS = "autogen_agentchat.agents.";
export const TEAMS = "autogen_agentchat.teams.";
export const CONDITIONS = "autogen_agentchat.conditions.";
export const ANY_CONDITION = "autogen_agentchat.base.OrTerminationCondition";
export const OPENAI_MODEL = "autogen_ext.models.openai.OpenAIChatCompletionClient";
export const AZURE_MODEL = "autogen_ext.models.openai.AzureOpenAIChatCompletionClient";

export function withoutNulls(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== null && value !== undefined));
}

/** A component as AutoGen would dump it. `texts` are its label and description. */
export function envelope(provider: string, type: ComponentType, config: JsonObject, texts: JsonObject = {}): Component {
  const version = findKind(provider)?.version ?? 1;
  const head = { provider, component_type: type, version, component_version: version };
  return { ...head, ...withoutNulls(texts), config: withoutNulls(config) };
}

export function objectOf(value: Json | undefined): JsonObject {
  return isObject(value) ? value : {};
}

export function objectsIn(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** Nothing in the older formats refers to an agent by name, so a name that Python refuses can be changed safely. */
export function agentName(written: string, note: Note): string {
  const name = toIdentifier(written);
  if (name !== written)
    note(`“${written}” was renamed ${name}, because a name takes only letters, digits and underscores.`);
  return name;
}
