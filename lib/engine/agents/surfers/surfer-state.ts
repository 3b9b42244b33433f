// AutoGen saves nothing of a surfer, so what ours remember goes under a key that Python ignores.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import type { LlmMessage } from "@/lib/protocol/messages";
import { STATE_VERSION } from "../../state";

/** Reads a surfer's memory from its saved state. Every field of `memory` needs a default. */
export function memoryInState<Memory>(memory: z.ZodType<Memory, object>): z.ZodType<Memory> {
  return z.object({ teamwright: memory.prefault({}) }).transform(({ teamwright }) => teamwright);
}

export function stateOf(memory: JsonObject & { history: LlmMessage[] }): JsonObject {
  return { type: "BaseState", version: STATE_VERSION, teamwright: { ...memory, history: [...memory.history] } };
}
