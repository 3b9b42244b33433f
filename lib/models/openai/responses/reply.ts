import { getAt, isObject, type Json, type JsonObject, textOf } from "@/lib/base/json";
import type { FunctionCall } from "@/lib/protocol/messages";
import type { ReplyListener } from "../../protocol";
import { type Counts, type Reply, withDistinctIds } from "../../reply/reply";
import { Fault } from "../../transport/fault";
import { type Assembler, objectsIn } from "../assembler";
import { readUsage } from "../usage";

const LAST_EVENTS = new Set(["response.completed", "response.incomplete", "response.failed"]);

function textIn(parts: Json | undefined, separator = ""): string {
  return objectsIn(parts)
    .map((part) => textOf(part.text ?? part.refusal) ?? "")
    .join(separator);
}

function reasoningIn(item: JsonObject): string {
  return item.type === "reasoning" ? textIn(item.content) || textIn(item.summary, "\n\n") : "";
}

function callIn(item: JsonObject): FunctionCall {
  const written = isObject(item.arguments) ? JSON.stringify(item.arguments) : textOf(item.arguments);
  return { id: textOf(item.call_id) ?? "", name: textOf(item.name) ?? "", arguments: written ?? "" };
}

/**
 * The output as it is stored beside the agent's message, which already holds the calls and the `answer`. Ids matter
 * only beside encrypted reasoning; without that, the API would look for them among the items that it did not keep.
 */
function toStored(output: JsonObject[], answer: JsonObject[], calls: FunctionCall[]): JsonObject[] {
  // The API refuses reasoning that nothing follows, as in a reply that was cut short.
  const items = output.slice(0, output.findLastIndex(({ type }) => type !== "reasoning") + 1);
  const isEncrypted = items.some((item) => item.encrypted_content);
  if (!isEncrypted && !items.some((item) => item.phase)) return [];
  const ids = calls.map(({ id }) => id);
  return items.flatMap((item): JsonObject[] => {
    const { type, encrypted_content, summary, phase } = item;
    const id = isEncrypted ? item.id : undefined;
    if (type === "reasoning") return encrypted_content ? [{ type, id, summary: summary ?? [], encrypted_content }] : [];
    if (type === "function_call") return [{ type, id, call_id: ids.shift() }];
    if (type !== "message") return [];
    const isWholeAnswer = answer.length === 1 && answer[0] === item;
    return [{ type, id, phase: phase ?? undefined, text: isWholeAnswer ? undefined : textIn(item.content) }];
  });
}

function finishReasonOf(response: JsonObject): Reply["finishReason"] {
  if (response.status !== "incomplete") return "stop";
  return getAt(response, ["incomplete_details", "reason"]) === "content_filter" ? "content_filter" : "length";
}

function countsOf({ usage }: JsonObject): Counts {
  return readUsage(usage, ["input", "output"]);
}

export class ResponseAssembler implements Assembler {
  stage: Assembler["stage"] = "writing";
  private response: JsonObject | undefined;
  /** Some servers leave the output out of the last event, having sent each item. */
  private readonly items: JsonObject[] = [];

  private messageCount = 0;
  /** Commentary is not streamed, because it is no part of an answer that follows it. */
  private isInCommentary = false;

  constructor(private readonly listener: ReplyListener) {}

  addWhole(response: Json | undefined): boolean {
    if (!isObject(response)) return false;
    this.listener.onCounts(countsOf(response));
    if (response.error || response.status === "failed")
      throw Fault.reported(response.error || "it ended the reply with an error");
    this.response = response;
    return Array.isArray(response.output);
  }

  addEvent(event: Json): void {
    if (!isObject(event)) return;
    const { type, delta, item } = event;
    if (type === "error" || event.error) throw Fault.reported(event.error ?? event);
    if (type === "response.output_item.added" && isObject(item) && item.type === "message") {
      this.isInCommentary = item.phase === "commentary";
      if (!this.isInCommentary && this.messageCount++) this.listener.onText("\n\n");
    }
    if ((type === "response.output_text.delta" || type === "response.refusal.delta") && !this.isInCommentary)
      this.listener.onText(typeof delta === "string" ? delta : "");
    if (getAt(item, ["type"]) === "reasoning") this.listener.onReasoning();
    if (type === "response.output_item.done" && isObject(item)) this.items.push(item);
    if (!LAST_EVENTS.has(String(type))) return;
    this.addWhole(event.response);
    this.stage = "ended";
  }

  finish(): Reply {
    const { response } = this;
    if (!response) throw new Fault("cut", "its stream ended before the reply did");
    const output = objectsIn(response.output).length ? objectsIn(response.output) : this.items;
    const calls = withDistinctIds(output.filter(({ type }) => type === "function_call").map(callIn));
    const messages = output.filter(({ type }) => type === "message");
    // Commentary is what the model says on its way to an answer.
    const final = messages.filter(({ phase }) => phase !== "commentary");
    const answer = calls.length || !final.length ? messages : final;
    const thoughts = output.map((item) =>
      answer === final && item.type === "message" && item.phase === "commentary"
        ? textIn(item.content)
        : reasoningIn(item),
    );
    const stored = toStored(output, answer, calls);
    return {
      text: answer.map(({ content }) => textIn(content)).join("\n\n"),
      reasoning: thoughts.filter(Boolean).join("\n\n"),
      calls,
      finishReason: finishReasonOf(response),
      ...countsOf(response),
      providerFields: { responses_api: true, ...(stored.length > 0 && { output: stored }) },
    };
  }
}
