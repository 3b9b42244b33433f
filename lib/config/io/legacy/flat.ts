// The schema of AutoGen Studio 0.4.0: no envelopes, and a key such as `team_type` that names each part's class.
import { isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import { type Component, type ComponentType, classNameOf, isComponent } from "../../component";
import { allKinds } from "../../registry";
import type { Note } from "../note";
import { AGENTS, ANY_CONDITION, agentName, CONDITIONS, envelope, objectsIn, TEAMS, withoutNulls } from "./parts";
import { functionTools } from "./python-function";

/** Each type, with the module in which a class that no kind has is said to be. */
const MODULES = {
  team: TEAMS,
  agent: AGENTS,
  model: "autogen_ext.models.",
  tool: "autogen_core.tools.",
  termination: CONDITIONS,
} satisfies Partial<Record<ComponentType, string>>;
type FlatType = keyof typeof MODULES;

/** A key that shows an object to be such a part, since `model_type` and the like are common in other JSON. */
const IDENTIFYING_KEYS: Record<FlatType, string> = {
  team: "participants",
  agent: "name",
  model: "model",
  tool: "name",
  termination: "termination_type",
};

const RENAMED_CLASSES = new Map([
  ["CodingAssistantAgent", "AssistantAgent"],
  ["ToolUseAssistantAgent", "AssistantAgent"],
]);

function flatTypeOf(object: JsonObject): FlatType | undefined {
  return (Object.keys(MODULES) as FlatType[]).find(
    (type) => textOf(object[`${type}_type`]) && (object.component_type === type || object[IDENTIFYING_KEYS[type]]),
  );
}

function providerOf(type: FlatType, written: string): string {
  const name = RENAMED_CLASSES.get(written) ?? written;
  const kind = allKinds().find((kind) => kind.type === type && classNameOf(kind.provider) === name);
  return kind?.provider ?? (name.includes(".") ? name : `${MODULES[type]}${name}`);
}

/** The slot says what a part is, so one that leaves its class out gets the usual one. */
function convertSlot(value: Json | undefined, type: FlatType, usual: string | undefined, note: Note): Json[] {
  if (!isObject(value) || isComponent(value)) return value === undefined ? [] : [value];
  const typed = flatTypeOf(value) ? value : { ...value, [`${type}_type`]: textOf(value.type) ?? usual };
  const actual = flatTypeOf(typed);
  return actual ? convertPart(typed, actual, note) : [value];
}

function convertChildren(fields: JsonObject, note: Note): JsonObject {
  const list = (value: Json | undefined, type: FlatType, usual?: string): Json | undefined =>
    Array.isArray(value) ? value.flatMap((item) => convertSlot(item, type, usual, note)) : value;
  return {
    ...fields,
    participants: list(fields.participants, "agent", "AssistantAgent"),
    tools: list(fields.tools, "tool", "PythonFunction"),
    conditions: list(fields.conditions, "termination"),
    model_client: convertSlot(fields.model_client, "model", "OpenAIChatCompletionClient", note)[0],
    termination_condition: convertSlot(fields.termination_condition, "termination", undefined, note)[0],
  };
}

function convertAgent(provider: string, fields: JsonObject, note: Note): Component {
  const written = textOf(fields.name);
  const config: JsonObject = { ...fields, name: written && agentName(written, note) };
  if (provider === `${AGENTS}AssistantAgent`) {
    if (textOf(config.system_message)) return envelope(provider, "agent", config);
    note(`${config.name} had no instructions, so it was given a general one, as that schema did.`);
    return envelope(provider, "agent", { ...config, system_message: "You are a helpful assistant." });
  }
  if (objectsIn(config.tools).length) note(`The tools of ${config.name} were left out: only an assistant calls tools.`);
  return envelope(provider, "agent", { ...omit(config, "tools", "logs_dir"), debug_dir: config.logs_dir });
}

function convertPart(object: JsonObject, type: FlatType, note: Note): Component[] {
  const className = String(object[`${type}_type`]);
  const provider = providerOf(type, className);
  const fields = convertChildren(withoutNulls(omit(object, `${type}_type`, "type", "component_type", "version")), note);
  const { name, description, content } = fields;
  const settings = omit(fields, "description");
  if (type === "agent") return [convertAgent(provider, fields, note)];
  if (type === "team") {
    // That schema gave Magentic-One this limit, whereas an absent one now means none.
    const max_turns = fields.max_turns ?? (className === "MagenticOneGroupChat" ? 20 : undefined);
    return [envelope(provider, type, { ...omit(settings, "name"), max_turns }, { label: name, description })];
  }
  if (className === "PythonFunction") {
    return functionTools({ name: String(name), description: textOf(description), code: textOf(content) ?? "" }, note);
  }
  if (className === "CombinationTermination") {
    const isAll = textOf(fields.operator)?.toLowerCase() === "and";
    const combination = isAll ? "autogen_agentchat.base.AndTerminationCondition" : ANY_CONDITION;
    return [envelope(combination, type, omit(settings, "operator"), { description })];
  }
  if (typeof settings.azure_ad_token_provider === "string") {
    note(`The token provider of ${fields.model} was text, which names no component, so it was left out; give a key.`);
    return [envelope(provider, type, omit(settings, "azure_ad_token_provider"), { description })];
  }
  return [envelope(provider, type, type === "tool" ? fields : settings, { description })];
}

/** Undefined if the object is not of this schema. */
export function convertFlat(object: JsonObject, note: Note): Component | undefined {
  const type = flatTypeOf(object);
  if (!type) return undefined;
  note(`The flat “${type}_type” schema of AutoGen Studio 0.4.0 was converted to components.`);
  return convertPart(object, type, note)[0];
}
