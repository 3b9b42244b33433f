import type { IncomingMessage } from "node:http";
import { z } from "zod";
import { jsonObjectSchema } from "@/lib/config/fields";
import { getAt, parseJson } from "@/lib/config/json";
import type { Exchange } from "../exchange";
import { Fault } from "../fault";
import { splitLines } from "../lines";
import { argumentsText, newCallId, type Reply } from "../reply";

const callSchema = z.object({ function: z.object({ name: z.string(), arguments: jsonObjectSchema.nullish() }) });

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

/** A reply is lines of JSON, or one line when it is not streamed. `onLine` gets the text that each adds. */
export async function readReply(
  exchange: Exchange,
  response: IncomingMessage,
  onLine: (text: string) => void,
): Promise<Reply> {
  const reply: Pick<Reply, "text" | "reasoning" | "calls"> = { text: "", reasoning: "", calls: [] };
  let hasBegun = false;
  let whole: Reply | undefined;
  const take = splitLines((line) => {
    if (!line.trim()) return false;
    const json = parseJson(line);
    const error = getAt(json, ["error"]);
    if (error) throw Fault.reported(error);
    const { data } = lineSchema.safeParse(json);
    if (!data) throw hasBegun ? new Fault("cut", "a line was not JSON") : new Fault("foreign", line);
    hasBegun = true;
    const { content, thinking, tool_calls } = data.message ?? {};
    reply.text += content ?? "";
    reply.reasoning += thinking ?? "";
    for (const { function: call } of tool_calls ?? []) {
      reply.calls.push({ id: newCallId(), name: call.name, arguments: argumentsText(call.arguments ?? {}) });
    }
    onLine(content ?? "");
    if (!data.done) return false;
    const { done_reason: reason } = data;
    const usage = { prompt_tokens: data.prompt_eval_count ?? 0, completion_tokens: data.eval_count ?? 0 };
    whole = { ...reply, usage, finishReason: reason === "stop" || reason === "length" ? reason : "unknown" };
    return true;
  });
  await exchange.read(response, take);
  // The last line need not end in a line break.
  if (!whole) take("\n");
  if (!whole) throw new Fault("cut", "its stream ended before the reply did");
  return whole;
}
