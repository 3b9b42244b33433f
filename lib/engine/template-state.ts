// What `{{agents.NAME}}` and `{{task}}` stand for, from one run of a conversation to the next.
import { z } from "zod";
import { getAt, isObject, type Json, type JsonObject, setAt } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "@/lib/config/component";
import { isTemplate } from "@/lib/config/templating/liquid";
import { templatesOf } from "@/lib/config/templating/places";
import { allComponents } from "@/lib/config/walk";
import { type ChatMessage, isChatMessage, type Message } from "@/lib/protocol/messages";
import { LastMessages, templateValueOf } from "./last-messages";
import { modelText } from "./message-text";
import type { StateReader } from "./state";

const PLACE = ["teamwright", "templates"];

const stateSchema = z.object({ task: z.string(), agents: jsonObjectSchema }).optional();

function hasBraces(value: Json | undefined): boolean {
  if (typeof value === "string") return isTemplate(value);
  return typeof value === "object" && value !== null && Object.values(value).some(hasBraces);
}

const hasTemplates = memoizeByObject(
  (team: Component) =>
    hasBraces(team) && allComponents(team).some(({ component }) => templatesOf(component, team).length > 0),
);

/** The state of a team with no template holds none of this, and stays as AutoGen's. */
export class TemplateState {
  readonly said = new LastMessages();
  /** A run that resumes has the task of the run before. */
  task = "";

  constructor(private readonly team: Component) {}

  hear(messages: readonly Message[]): void {
    const last = new Map(messages.filter(isChatMessage).map((message) => [message.source, message]));
    for (const [source, message] of last) this.said.set(source, templateValueOf(message));
  }

  begin(task: ChatMessage | undefined): void {
    if (task) this.task = modelText(task);
  }

  saveIn(state: JsonObject): JsonObject {
    const agents = this.said.all();
    const isNeeded = hasTemplates(this.team) && Object.keys(agents).length > 0;
    return isNeeded ? setAt(state, PLACE, { task: this.task, agents }) : state;
  }

  /** `thread` stands in for a state that was saved before the team had a template. */
  load(state: unknown, thread: readonly Message[], reader: StateReader): void {
    if (!hasTemplates(this.team)) return;
    this.hear(thread);
    this.begin(thread.filter(isChatMessage).findLast(({ source }) => source === "user"));
    const saved = reader.parse(stateSchema, getAt(state, PLACE), "the templates");
    this.task = saved?.task ?? this.task;
    for (const [name, value = null] of Object.entries(saved?.agents ?? {})) this.said.set(name, value);
  }
}

/** Has a renamed participant keep its last message. It is safe to repeat. */
export function withRenamedSpeakers(state: JsonObject, renames: [from: string, to: string][]): JsonObject {
  const place = [...PLACE, "agents"];
  const agents = getAt(state, place);
  if (!isObject(agents)) return state;
  const names = new Map(renames.filter(([, to]) => !Object.hasOwn(agents, to)));
  const renamed = Object.entries(agents).map(([name, value]) => [names.get(name) ?? name, value]);
  return setAt(state, place, Object.fromEntries(renamed));
}
