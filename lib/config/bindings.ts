// What a tool's envelope, or a workbench's for one of its tools, takes out of the model's hands.
import { z } from "zod";
import { getAt, isObject, type JsonObject } from "@/lib/base/json";
import { longestWaitSchema } from "./approval-timeout";
import { type Component, extensionOf } from "./component";
import { adviceOn } from "./schema/argument-paths";

const NOT_BINDINGS =
  'must be an object that gives each argument its value, such as {"customer": "{{inputs.customer}}"}';

/** By an argument's name or dotted path: a template, a constant, or JSON that holds templates. */
export const bindingsSchema = z.record(z.string(), z.unknown(), NOT_BINDINGS).nullish().meta({
  title: "Bound arguments",
  description: "You give their values. The model neither sees nor sets them.",
  widget: "bindings",
});

export const approvalSchema = z
  .boolean("must be true or false, or the tool would run unasked")
  .nullable()
  .default(false)
  .meta({ title: "Ask before each call", description: "The run waits until you approve or refuse." });

export const approvalTimeoutSchema = longestWaitSchema.meta({
  title: "Refuse if nobody answers within",
  description: "In seconds.",
  placeholder: "No limit",
});

export const singleToolSchema = z.strictObject({
  approval: approvalSchema,
  approval_timeout_seconds: approvalTimeoutSchema,
  arguments: bindingsSchema,
});

export const toolSettingsSchema = z
  .record(
    z.string(),
    singleToolSchema,
    'must be an object with the settings of each tool under its name, such as {"refund": {"approval": true}}',
  )
  .nullish()
  .meta({
    title: "Single tools",
    description: "Ask before one tool only, or bind its arguments so that the model cannot set them.",
    widget: "bindings",
  });

/** `settings` is a tool's `teamwright` key, or one entry of a workbench's `tools`. */
export function bindingsIn(settings: JsonObject): JsonObject {
  return isObject(settings.arguments) ? settings.arguments : {};
}

/** A workbench's settings for single tools, each with the name that it stands under. */
export function toolSettingsOf(component: Component): [name: string, settings: JsonObject][] {
  const { tools } = extensionOf(component);
  return Object.entries(isObject(tools) ? tools : {}).flatMap(([name, own]) => (isObject(own) ? [[name, own]] : []));
}

export interface ToolNames {
  /** As the model knows it. */
  name: string;
  /** Before its workbench renamed it. */
  ownName?: string | undefined;
  formerName?: string | undefined;
}

/** A renamed tool answers to both names, so that renaming it never frees it of a setting. */
export function isNamed({ name, ownName, formerName }: ToolNames, key: string): boolean {
  return key === name || key === ownName || key === formerName;
}

export function unknownToolMessage(key: string, tools: ToolNames[]): string {
  const names = tools.map(({ name }) => name);
  return `There are settings for the tool “${key}”, but the workbench has no such tool. ${adviceOn(key, names)}`;
}

/** The names and paths that are bound on this tool, or on the tool `toolName` of this workbench. */
export function boundPathsOf(component: Component, toolName?: string): string[] {
  const renamed = (key: string) => getAt(component.config, ["tool_overrides", key, "name"]);
  const singles = toolSettingsOf(component).filter(
    ([key]) => toolName === undefined || key === toolName || renamed(key) === toolName,
  );
  return [extensionOf(component), ...singles.map(([, own]) => own)].flatMap((own) => Object.keys(bindingsIn(own)));
}

/** Whether any of the component's tools waits for approval. */
export function asksFirst(component: Component): boolean {
  return [extensionOf(component), ...toolSettingsOf(component).map(([, own]) => own)].some(
    ({ approval }) => approval === true,
  );
}
