import { randomUUID } from "node:crypto";
import type { ChunkEvent, Message } from "@/lib/config/messages";
import type { Answer } from "@/lib/config/run-events";
import type { Effects, HumanCall } from "@/lib/engine/effects";
import { idAt, stamp, stampChunk } from "./stamps";
import { untilAborted, type World } from "./world";

export interface DirectHandlers {
  askHuman(call: HumanCall, signal: AbortSignal): Promise<Answer>;
  onMessage(message: Message | ChunkEvent): void;
  onNotice(text: string): void;
}

/** Effects for a run that has no server and no journal. */
export function directEffects(world: Pick<World, "callModel" | "callTool">, handlers: DirectHandlers): Effects {
  const seed = randomUUID();
  return {
    callModel: (call, signal) => world.callModel(call, signal, handlers.onNotice),
    callTool: (call, signal) => world.callTool(call, signal),
    askHuman: (call, signal) => untilAborted(handlers.askHuman(call, signal), signal),
    now: () => Date.now(),
    idAt: (key) => idAt(seed, key),
    emit(key, draft, hidden) {
      const message = stamp(draft, idAt(seed, key));
      if (!hidden) handlers.onMessage(message);
      return message;
    },
    emitChunk: (chunk) => handlers.onMessage(stampChunk(chunk)),
  };
}
