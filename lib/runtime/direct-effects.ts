import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { giveWay } from "@/lib/base/time-slice";
import { findKind } from "@/lib/config/registry";
import type { Effects, HumanCall } from "@/lib/engine/effects";
import type { ChunkEvent, Message, ToolFile } from "@/lib/protocol/messages";
import { describeDecision } from "@/lib/protocol/rule-decision";
import type { Answer, Retry } from "@/lib/protocol/run-events";
import { chunkWithIdAndTime, idAt, withIdAndTime } from "./ids-and-times";
import { ItemProgress } from "./item-progress";
import { type LiveEffects, untilAborted } from "./live-effects";

/** `context` says which item of a for-each asks, and what was last said in it. */
export type Asking = HumanCall & { context?: string | undefined };

export interface DirectHandlers {
  askHuman(call: Asking, signal: AbortSignal): Promise<Answer>;
  onMessage(message: Message | ChunkEvent): void;
  onNotice(text: string, retry?: Retry): void;
  onFiles?(files: ToolFile[]): Promise<void>;
}

/** A turn may call nothing, and a scripted or cached model answers at once, so only this lets a signal's abort in. */
async function shareThread(signal: AbortSignal): Promise<void> {
  await giveWay();
  signal.throwIfAborted();
}

/** Effects for a run that has no server and no journal. */
export function directEffects(
  live: Pick<LiveEffects, "callModel" | "listTools" | "callTool" | "queryMemory" | "closeItem">,
  handlers: DirectHandlers,
): Effects {
  const seed = randomUUID();
  const progress = new ItemProgress(handlers.onNotice);
  return {
    beginTurn: shareThread,
    async callModel(call, signal) {
      const reply = await live.callModel(call, signal, handlers.onNotice);
      await giveWay();
      return reply;
    },
    listTools: (listing, signal) => live.listTools(listing, signal, handlers.onNotice),
    async callTool(call, signal) {
      const result = await live.callTool(call, signal, handlers.onNotice);
      // A surfer's screenshots are part of its messages, and it saves its downloads itself.
      if (result.files && findKind(call.tool.provider)?.type !== "agent") await handlers.onFiles?.(result.files);
      return result;
    },
    queryMemory: (call, signal) => live.queryMemory(call, signal, handlers.onNotice),
    askHuman: async (call, signal) =>
      call.answer ??
      untilAborted(
        handlers.askHuman({ ...call, context: progress.contextOf(call.key, call.question) }, signal),
        signal,
      ),
    pause({ seconds, reason }, signal) {
      handlers.onNotice(reason);
      return untilAborted(sleep(seconds * 1000, undefined, { signal }), signal);
    },
    now: () => Date.now(),
    isRevised: () => true,
    idAt: (key) => idAt(seed, key),
    noteStop(_key, { detail }) {
      if (detail) handlers.onNotice(detail);
    },
    noteDecision: (_key, decision) => handlers.onNotice(describeDecision(decision)),
    async noteForEach(_key, event, signal) {
      signal.throwIfAborted();
      progress.add(event);
      await live.closeItem(event, signal);
    },
    recallForEach: () => undefined,
    emit(key, draft, hidden) {
      const message = withIdAndTime(draft, idAt(seed, key));
      if (hidden) progress.noteMessage(key, message);
      else handlers.onMessage(message);
      return message;
    },
    emitChunk: (chunk) => handlers.onMessage(chunkWithIdAndTime(chunk)),
  };
}
