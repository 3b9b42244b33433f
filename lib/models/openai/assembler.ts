// Reads the answer of either API. The SDK's own assemblers trust every field to be there, and compatible servers leave many out.
import { getAt, isObject, type Json, type JsonObject, parseJson } from "@/lib/base/json";
import type { Reply } from "../reply/reply";
import { type Answer, readEvents, readText } from "../transport/bodies";
import type { Exchange } from "../transport/exchange";
import { Fault } from "../transport/fault";

/** Builds one reply from a whole response or from its events. */
export interface Assembler {
  /** False if the response is not of this API. */
  addWhole(response: Json | undefined): boolean;
  addEvent(event: Json): void;
  /** `whole`: the reply is there, and only its token counts may follow. `ended`: nothing follows. */
  readonly stage: "writing" | "whole" | "ended";
  finish(): Reply;
}

export function objectsIn(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** Where an event of each API has what it adds to the reply. */
const DELTAS = [["choices", 0, "delta"], ["delta"]];

/** Some servers send nothing but `[DONE]` to show that the reply is whole. */
async function readStream(answer: Answer, assembler: Assembler, exchange: Exchange): Promise<void> {
  try {
    for await (const { event, data } of readEvents(answer, exchange.limits.size)) {
      if (event === "error") throw Fault.reported(data);
      if (data.startsWith("[DONE]")) return;
      if (!data.trim()) continue;
      const parsed = parseJson(data);
      if (parsed === undefined) throw new Fault("cut", "a chunk was not JSON");
      exchange.progress(DELTAS.map((path) => getAt(parsed, path)));
      assembler.addEvent(parsed);
      if (assembler.stage === "ended") return;
    }
  } catch (error) {
    // Once the reply is whole, a broken connection costs only the token counts.
    if (assembler.stage === "writing") throw error;
  }
  if (assembler.stage === "writing") throw new Fault("cut", "its stream ended before the reply did");
}

export async function readReply(
  answer: Answer,
  { assembler, exchange, stream }: { assembler: Assembler; exchange: Exchange; stream: boolean },
): Promise<Reply> {
  // Some servers answer a request for a stream with one whole reply, or with an error.
  if (stream && !/json|html/.test(answer.contentType)) {
    await readStream(answer, assembler, exchange);
  } else {
    const text = await readText(answer, exchange.limits.size);
    if (!assembler.addWhole(parseJson(text))) throw new Fault("foreign", text);
  }
  return assembler.finish();
}
