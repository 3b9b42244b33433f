// A server whose tool parser is off, or does not fit the model, passes a tool call on as the reply's text.
import { type ExactJson, isExactObject } from "@/lib/base/json/exact";
import type { FunctionCall, ToolSchema } from "@/lib/protocol/messages";
import { argumentsText, exactJsonIn, newCallId } from "./reply";

/** What chat templates put around a call: Hermes and Qwen, Mistral, Llama, Granite and Phi. */
const JSON_MARKS = /<\/?tool_call>|\[TOOL_CALLS\]|<\|python_tag\|>|<\|\/?tool_call\|>|<\|eo[mt]_id\|>/;
/** Calls in a syntax other than JSON. */
const OTHER_MARKS =
  /^(<function[=_ ]|<invoke |<\w+:tool_call>|<[|｜]\w*[_▁|｜]?(tool|function)[_▁]call|```tool_(code|call))/;

function callIn(value: ExactJson | undefined): Omit<FunctionCall, "id"> | undefined {
  if (!isExactObject(value)) return undefined;
  if (isExactObject(value.function)) return callIn(value.function);
  const written = value.arguments ?? value.parameters ?? {};
  const values = typeof written === "string" ? exactJsonIn(written) : written;
  if (typeof value.name !== "string" || !isExactObject(values)) return undefined;
  return { name: value.name, arguments: argumentsText(values) };
}

/** The calls, if every one of `texts` is JSON that calls the tools. */
function callsIn(texts: string[], tools: ToolSchema[]): FunctionCall[] {
  const calls = texts.flatMap((text) => [exactJsonIn(text)].flat()).map(callIn);
  const known = calls.flatMap((call) => (call && tools.some(({ name }) => name === call.name) ? [call] : []));
  return known.length === calls.length ? known.map((call) => ({ id: newCallId(), ...call })) : [];
}

function isMarked(text: string): boolean {
  return text.search(JSON_MARKS) === 0;
}

/** The calls of a reply that holds nothing else, and marks them as calls. Unmarked JSON may be an example, so is not run. */
export function callsWrittenAsText(reply: string, tools: ToolSchema[]): FunctionCall[] {
  const text = reply.trim();
  if (!isMarked(text)) return [];
  const pieces = text.split(JSON_MARKS).filter((piece) => piece.trim());
  return callsIn(pieces, tools);
}

/** Whether a reply that was not run still seems to be nothing but a call. */
export function looksLikeCall(reply: string, tools: ToolSchema[]): boolean {
  const text = reply.trim();
  if (isMarked(text) || OTHER_MARKS.test(text)) return true;
  const bare = text.replace(/^```\w*\n(.*)\n```$/s, "$1").trim();
  if (tools.some(({ name }) => bare.replace(/^\[/, "").startsWith(`${name}(`)) && /\)\]?$/.test(bare)) return true;
  return /^[[{]/.test(bare) && callsIn([bare], tools).length > 0;
}
