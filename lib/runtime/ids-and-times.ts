import { hash, randomUUID } from "node:crypto";
import type { ChunkEvent, Message } from "@/lib/protocol/messages";

/** A version 4 UUID that depends only on the run's seed and the journal key. */
export function idAt(seed: string, key: string): string {
  const hex = hash("sha256", `${seed} ${key}`);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

let last = { time: 0, text: "" };

/** Many chunks come within one millisecond, and share its text. */
export function timestamp(): string {
  const time = Date.now();
  if (time !== last.time) last = { time, text: new Date(time).toISOString() };
  return last.text;
}

/** A task's message may come with an id and a time, which it keeps. */
export function withIdAndTime<Draft extends Message>(message: Draft, id: string): Draft {
  return { id, ...message, created_at: message.created_at ?? timestamp() };
}

export function chunkWithIdAndTime(chunk: Omit<ChunkEvent, "id" | "created_at">): ChunkEvent {
  const { source, models_usage, metadata, content, full_message_id, type } = chunk;
  return { id: randomUUID(), source, models_usage, metadata, content, full_message_id, type, created_at: timestamp() };
}
