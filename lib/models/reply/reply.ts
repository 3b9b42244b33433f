import { randomBytes } from "node:crypto";
import type { Json, JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, isExactObject, parseExact, stringifyExact } from "@/lib/base/json/exact";
import { isWithinJsonLimits } from "@/lib/base/json/limits";
import type { CreateResult, FunctionCall, LlmMessage, TokenDetails, Usage } from "@/lib/protocol/messages";
import { sumOfDetails } from "@/lib/protocol/spending";

/** What a protocol has read from a server, before it takes AutoGen's shape. */
export interface Reply {
  text: string;
  reasoning: string;
  calls: FunctionCall[];
  finishReason: CreateResult["finish_reason"];
  /** Why the provider refused to go on, in its own words. */
  explanation?: string | undefined;
  usage: Usage;
  tokenDetails?: TokenDetails | undefined;
  /** What only this provider understands, and will want back. */
  providerFields?: JsonObject | undefined;
}

/** The tokens that a provider has counted, and will charge for. */
export type Counts = Pick<Reply, "usage" | "tokenDetails">;

export function sumOfCounts(all: Counts[]): Counts {
  const sum = (name: keyof Usage): number => all.reduce((total, { usage }) => total + usage[name], 0);
  return {
    usage: { prompt_tokens: sum("prompt_tokens"), completion_tokens: sum("completion_tokens") },
    tokenDetails: sumOfDetails(all.map(({ tokenDetails }) => tokenDetails)),
  };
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

/** Some servers give calls no id, or all the same one. */
export function withDistinctIds<Call extends FunctionCall>(calls: Call[]): Call[] {
  const taken = new Set<string>();
  return calls.map((call) => {
    const id = call.id && !taken.has(call.id) ? call.id : newCallId();
    taken.add(id);
    return { ...call, id };
  });
}

/** Undefined for text that is not JSON, or is past the limits on it. */
export function exactJsonIn(text: string): ExactJson | undefined {
  try {
    return isWithinJsonLimits(text) ? parseExact(text) : undefined;
  } catch {
    return undefined;
  }
}

/** A call's arguments for a protocol that wants an object. What the model wrote badly is kept as text. */
export function argumentsObject(call: FunctionCall): ExactObject {
  const parsed = exactJsonIn(call.arguments.trim() || "{}");
  return isExactObject(parsed) ? parsed : { text: call.arguments };
}

/** Arguments that came as an object, written as Python's `json.dumps` writes them. */
export function argumentsText(value: ExactJson): string {
  const spaced = stringifyExact(value, 1).replace(/(,?)\n */g, (_, comma: string) => comma && ", ");
  return spaced.replace(/[\u007f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A request's body for the journal. A bigint from `argumentsObject` becomes its digits as text. */
export function storable(body: object, messages: LlmMessage[]): Json {
  const mayHoldBigint = messages.some(
    ({ type, content }) =>
      type === "AssistantMessage" && Array.isArray(content) && content.some((call) => /\d{16}/.test(call.arguments)),
  );
  if (!mayHoldBigint) return body as Json;
  return JSON.parse(JSON.stringify(body, (_, value) => (typeof value === "bigint" ? String(value) : value)));
}

export function toResult(reply: Reply, origin: string): CreateResult {
  const { text, reasoning, calls, usage, tokenDetails = {}, providerFields } = reply;
  const counted = Object.entries(tokenDetails).filter(([, count]) => count);
  const common = {
    usage,
    ...(counted.length > 0 && { token_details: Object.fromEntries(counted) }),
    cached: false,
    ...(reasoning && { reasoning }),
    ...(providerFields && { teamwright: { origin, ...providerFields } }),
  };
  if (!calls.length) return { finish_reason: reply.finishReason, content: text, thought: reasoning || null, ...common };
  const content = calls.map(({ id, name, arguments: written }) => ({
    id,
    arguments: written.trim() ? written : "{}",
    name,
  }));
  return { finish_reason: "function_calls", content, thought: text || null, ...common };
}
