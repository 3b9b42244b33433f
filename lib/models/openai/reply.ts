import { getAt, isObject, type Json, type JsonObject } from "@/lib/config/json";
import type { CreateResult, Usage } from "@/lib/config/messages";
import { Fault } from "../fault";
import { newCallId, type Reply } from "../reply";
import { CallAssembler } from "./calls";

const FINISH_REASONS = new Map<string, CreateResult["finish_reason"]>([
  ["stop", "stop"],
  ["end_turn", "stop"],
  ["length", "length"],
  ["content_filter", "content_filter"],
]);

const FIRST = [0];

/** Text, or the text in a list of parts, which is how Mistral's reasoning models write. */
function textIn(content: Json | undefined): string {
  if (Array.isArray(content)) return content.map((part) => textIn(getAt(part, ["text"]))).join("");
  return typeof content === "string" ? content : "";
}

function listIn(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** Builds one reply from a whole response or from its chunks. It trusts no field to be there. */
export class ReplyAssembler {
  private text = "";
  /** The `reasoning_content`, which its provider may want back. */
  private returnable = "";
  private reasoning = "";
  private readonly calls = new CallAssembler();
  private extraContent: Json | undefined;
  private usage: Usage = { prompt_tokens: 0, completion_tokens: 0 };
  private finishReason: string | undefined;

  /** `wasDemanded`: the request carried earlier reasoning, because this server wants it back. */
  constructor(private readonly wasDemanded: boolean) {}

  get isFinished(): boolean {
    return this.finishReason !== undefined;
  }

  /** False if the response is not a chat completion. */
  addWhole(response: unknown): boolean {
    const message = this.add(response, "message");
    for (const call of listIn(message?.tool_calls)) this.calls.addWhole(call);
    return message !== undefined;
  }

  /** Returns the text that the chunk adds. */
  addChunk(chunk: unknown): string {
    const delta = this.add(chunk, "delta");
    for (const piece of listIn(delta?.tool_calls)) this.calls.addPiece(piece);
    return textIn(delta?.content);
  }

  private add(response: unknown, field: "message" | "delta"): JsonObject | undefined {
    if (!isObject(response)) return undefined;
    const first = getAt(response.choices, FIRST);
    const choice = isObject(first) ? first : {};
    const error = response.error || choice.error;
    const finishReason = textIn(choice.finish_reason).toLowerCase();
    if (error || finishReason === "error") throw Fault.reported(error || "it ended the reply with an error");
    if (finishReason) this.finishReason ??= finishReason;
    const { usage } = response;
    if (isObject(usage)) {
      this.usage = {
        prompt_tokens: Number(usage.prompt_tokens) || 0,
        completion_tokens: Number(usage.completion_tokens) || 0,
      };
    }
    const piece = choice[field];
    if (!isObject(piece)) return undefined;
    const thinking = listIn(piece.content).map((part) => textIn(part.thinking));
    this.text += textIn(piece.content) || textIn(piece.refusal);
    this.returnable += textIn(piece.reasoning_content);
    this.reasoning += textIn(piece.reasoning_content) || textIn(piece.reasoning) || thinking.join("");
    this.extraContent = piece.extra_content ?? this.extraContent;
    return piece;
  }

  finish(): Reply {
    const taken = new Set<string>();
    const calls = this.calls.finish().map((call) => {
      const id = call.id && !taken.has(call.id) ? call.id : newCallId();
      taken.add(id);
      return { ...call, id };
    });
    const signed = calls.flatMap(({ id, extra_content }) => (extra_content ? [{ id, extra_content }] : []));
    const fields: JsonObject = {
      ...(this.returnable && { reasoning_content: this.returnable }),
      ...(this.wasDemanded && { reasoning_demanded: true }),
      ...(signed.length > 0 && { tool_calls: signed }),
      ...(this.extraContent ? { extra_content: this.extraContent } : {}),
    };
    return {
      text: this.text,
      // The thought beside a call goes back to the model as its words, which reasoning must not.
      reasoning: calls.length ? "" : this.reasoning,
      calls,
      finishReason: FINISH_REASONS.get(this.finishReason ?? "") ?? "unknown",
      usage: this.usage,
      providerFields: Object.keys(fields).length ? fields : undefined,
    };
  }
}
