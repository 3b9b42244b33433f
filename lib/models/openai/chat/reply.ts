import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import type { CreateResult } from "@/lib/protocol/messages";
import type { ReplyListener } from "../../protocol";
import { type Reply, withDistinctIds } from "../../reply/reply";
import { Fault } from "../../transport/fault";
import { type Assembler, objectsIn } from "../assembler";
import { readUsage } from "../usage";
import { CallAssembler } from "./calls";
import { ReasoningDetails } from "./reasoning-details";

const FINISH_REASONS = new Map<string, CreateResult["finish_reason"]>([
  ["stop", "stop"],
  ["end_turn", "stop"],
  ["length", "length"],
  ["content_filter", "content_filter"],
]);

const FIRST = [0];
const COUNTED: [string, string] = ["prompt", "completion"];

/** Text, or the text in a list of parts, which is how Mistral's reasoning models write. */
function textIn(content: Json | undefined): string {
  if (Array.isArray(content)) return content.map((part) => textIn(getAt(part, ["text"]))).join("");
  return typeof content === "string" ? content : "";
}

export class ChatAssembler implements Assembler {
  stage: Assembler["stage"] = "writing";
  private text = "";
  /** The `reasoning_content`, which its provider may want back. */
  private returnable = "";
  private reasoning = "";
  private readonly calls = new CallAssembler();
  private extraContent: Json | undefined;
  private readonly details = new ReasoningDetails();
  private counts = readUsage(undefined, COUNTED);
  private finishReason: string | undefined;

  /** `wasDemanded`: the request carried earlier reasoning, because this server wants it back. */
  constructor(
    private readonly listener: ReplyListener,
    private readonly request: { wasDemanded: boolean },
  ) {}

  addWhole(response: unknown): boolean {
    const message = this.add(response, "message");
    for (const call of objectsIn(message?.tool_calls)) this.calls.addWhole(call);
    for (const detail of objectsIn(message?.reasoning_details)) this.details.addWhole(detail);
    return message !== undefined;
  }

  addEvent(chunk: unknown): void {
    const delta = this.add(chunk, "delta");
    for (const piece of objectsIn(delta?.tool_calls)) this.calls.addPiece(piece);
    for (const piece of objectsIn(delta?.reasoning_details)) this.details.addPiece(piece);
    if (this.reasoning) this.listener.onReasoning();
    this.listener.onText(textIn(delta?.content));
    if (this.finishReason) this.stage = "whole";
  }

  private add(response: unknown, field: "message" | "delta"): JsonObject | undefined {
    if (!isObject(response)) return undefined;
    if (isObject(response.usage)) {
      this.counts = readUsage(response.usage, COUNTED);
      this.listener.onCounts(this.counts);
    }
    const first = getAt(response.choices, FIRST);
    const choice = isObject(first) ? first : {};
    const error = response.error || choice.error;
    const finishReason = textIn(choice.finish_reason).toLowerCase();
    if (error || finishReason === "error") throw Fault.reported(error || "it ended the reply with an error");
    if (finishReason) this.finishReason ??= finishReason;
    const piece = choice[field];
    if (!isObject(piece)) return undefined;
    const thinking = objectsIn(piece.content).map((part) => textIn(part.thinking));
    this.text += textIn(piece.content) || textIn(piece.refusal);
    this.returnable += textIn(piece.reasoning_content);
    this.reasoning += textIn(piece.reasoning_content) || textIn(piece.reasoning) || thinking.join("");
    this.extraContent = piece.extra_content ?? this.extraContent;
    return piece;
  }

  finish(): Reply {
    const calls = withDistinctIds(this.calls.finish());
    const details = this.details.finish();
    const signed = calls.flatMap(({ id, extra_content }) => (extra_content ? [{ id, extra_content }] : []));
    const fields: JsonObject = {
      ...(this.returnable && { reasoning_content: this.returnable }),
      ...(this.request.wasDemanded && { reasoning_demanded: true }),
      ...(details.length > 0 && { reasoning_details: details }),
      ...(signed.length > 0 && { tool_calls: signed }),
      ...(this.extraContent ? { extra_content: this.extraContent } : {}),
    };
    return {
      text: this.text,
      // AutoGen has no event for the reasoning behind a call.
      reasoning: calls.length ? "" : this.reasoning || this.details.text,
      calls,
      finishReason: FINISH_REASONS.get(this.finishReason ?? "") ?? "unknown",
      ...this.counts,
      providerFields: Object.keys(fields).length ? fields : undefined,
    };
  }
}
