import { randomBytes } from "node:crypto";
import { isObject, type Json, type JsonObject, parseJson } from "@/lib/config/json";
import type { CreateResult, FunctionCall, LlmMessage, Usage } from "@/lib/config/messages";

/** What a protocol has read from a server, before it takes AutoGen's shape. */
export interface Reply {
  text: string;
  reasoning: string;
  calls: FunctionCall[];
  finishReason: CreateResult["finish_reason"];
  usage: Usage;
  /** What only this provider understands, and will want back. */
  providerFields?: JsonObject | undefined;
}

/** Names who made a reply. A gateway serves several providers at one address, so the model's first word counts too. */
export function providerId(address: string, model: string): string {
  return `${address} ${model.toLowerCase().split(/[^a-z]/)[0]}`;
}

/** The provider fields of an earlier reply, if the provider with the id `origin` made it. */
export function providerFieldsOf(message: LlmMessage, origin: string): JsonObject {
  return message.type === "AssistantMessage" && message.teamwright?.origin === origin ? message.teamwright : {};
}

/** Nine letters and digits, the one form that every provider accepts. */
export function newCallId(): string {
  return randomBytes(5).toString("hex").slice(0, 9);
}

/** A name as providers allow it, for a tool or a speaker. */
export function wireName(name: string): string {
  return name.replace(/[^\w-]/g, "_").slice(0, 64);
}

/** A call's arguments for a protocol that wants an object. What the model wrote badly is kept as text. */
export function argumentsObject(call: FunctionCall): JsonObject {
  const parsed = parseJson(call.arguments.trim() || "{}");
  return isObject(parsed) ? parsed : { text: call.arguments };
}

/** Arguments that came as an object, written as Python's `json.dumps` writes them. */
export function argumentsText(value: Json): string {
  const spaced = JSON.stringify(value, null, 1).replace(/(,?)\n */g, (_, comma: string) => comma && ", ");
  return spaced.replace(/[\u007f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function toResult(reply: Reply, origin: string): CreateResult {
  const { text, reasoning, calls, usage, providerFields } = reply;
  const common = {
    usage,
    cached: false,
    ...(providerFields && { teamwright: { origin, ...providerFields } }),
  };
  if (!calls.length) return { finish_reason: reply.finishReason, content: text, thought: reasoning || null, ...common };
  const content = calls.map((call) => ({
    id: call.id,
    arguments: call.arguments.trim() ? call.arguments : "{}",
    name: wireName(call.name),
  }));
  return { finish_reason: "function_calls", content, thought: reasoning || text || null, ...common };
}
