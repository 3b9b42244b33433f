// A task as files have it: a text, AutoGen's messages, or a chat as OpenAI evals and Inspect write one.
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { listIn } from "./expected";
import { badRow, cellText, type Field } from "./rows";

function contentOf({ content }: JsonObject): string {
  if (!Array.isArray(content)) return cellText(content);
  if (content.some((part) => getAt(part, ["type"]) !== "text"))
    throw badRow("a message has a part that is not text, such as an image; remove that part");
  return content.map((part) => cellText(getAt(part, ["text"]))).join("\n");
}

/** OpenAI evals write the turns of an example as system messages with these names. */
const SPEAKERS = new Map([
  ["example_user", "user"],
  ["example_assistant", "assistant"],
  ["developer", "system"],
]);

function chatOf(messages: JsonObject[]): JsonObject {
  const history = messages.map((message) => ({
    role: SPEAKERS.get(cellText(message.name)) ?? SPEAKERS.get(cellText(message.role)) ?? message.role,
    content: contentOf(message),
  }));
  const last = history.pop();
  if (last?.role !== "user" && last?.role !== "system")
    throw badRow("the last message is not the user's; end the messages with the one that the team should answer");
  return { task: last.content, ...(history.length > 0 && { history }) };
}

/** The case's `task`, and any `history`. */
export function taskOf(value: Json): JsonObject {
  const list = listIn(value);
  if (list?.length && list.every((item): item is JsonObject => isObject(item) && "role" in item)) return chatOf(list);
  const isAutoGen = [value].flat().some((item) => isObject(item) && "type" in item && "source" in item);
  return { task: isAutoGen ? value : cellText(value) };
}

/** A promptfoo file has no prompt to put its variables in, so several become lines that name them. */
export function taskOfVariables(variables: Field[], areSeveral: boolean): string {
  return variables.map(([name, value]) => (areSeveral ? `${name}: ` : "") + cellText(value)).join("\n");
}
