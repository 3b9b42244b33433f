import { z } from "zod";
import { getAt } from "@/lib/base/json";
import { type ExactObject, isExactObject } from "@/lib/base/json/exact";
import type { ReplyListener } from "../protocol";
import { argumentsText, exactJsonIn, newCallId, type Reply } from "../reply/reply";
import { type Answer, readLines } from "../transport/bodies";
import type { Exchange } from "../transport/exchange";
import { Fault } from "../transport/fault";
import { assertCallCount } from "../transport/reply-limits";

const argumentsSchema = z.custom<ExactObject>((value) => isExactObject(value as ExactObject));
const callSchema = z.object({ function: z.object({ name: z.string(), arguments: argumentsSchema.nullish() }) });

const lineSchema = z.object({
  message: z
    .object({
      content: z.string().nullish(),
      thinking: z.string().nullish(),
      tool_calls: z.array(callSchema).nullish(),
    })
    .optional(),
  done: z.boolean(),
  done_reason: z.string().nullish(),
  prompt_eval_count: z.number().nullish(),
  eval_count: z.number().nullish(),
});

/** A reply is lines of JSON, or one line when it is not streamed. */
export async function readReply(answer: Answer, exchange: Exchange, listener?: ReplyListener): Promise<Reply> {
  const reply: Pick<Reply, "text" | "reasoning" | "calls"> = { text: "", reasoning: "", calls: [] };
  let hasBegun = false;
  for await (const line of readLines(answer, exchange.limits.size)) {
    const json = exactJsonIn(line);
    const error = getAt(json, ["error"]);
    if (error) throw Fault.reported(error);
    const { data } = lineSchema.safeParse(json);
    if (!data) throw hasBegun ? new Fault("cut", "a line was not JSON") : new Fault("foreign", line);
    hasBegun = true;
    exchange.progress(data.message);
    const { content, thinking, tool_calls } = data.message ?? {};
    reply.text += content ?? "";
    reply.reasoning += thinking ?? "";
    for (const { function: call } of tool_calls ?? []) {
      reply.calls.push({ id: newCallId(), name: call.name, arguments: argumentsText(call.arguments ?? {}) });
    }
    assertCallCount(reply.calls);
    if (thinking) listener?.onReasoning();
    listener?.onText(content ?? "");
    if (!data.done) continue;
    const { done_reason: reason } = data;
    const usage = { prompt_tokens: data.prompt_eval_count ?? 0, completion_tokens: data.eval_count ?? 0 };
    const providerFields = reply.calls.length && reply.reasoning ? { thinking: reply.reasoning } : undefined;
    const finishReason = reason === "stop" || reason === "length" ? reason : "unknown";
    return { ...reply, usage, finishReason, providerFields };
  }
  throw new Fault("cut", "its stream ended before the reply did");
}
