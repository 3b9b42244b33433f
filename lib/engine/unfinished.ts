// What a stopped or failed run showed after its last whole turn. The state keeps it for the next run, which hears it first.
import { z } from "zod";
import { getAt, type JsonObject, setAt } from "@/lib/base/json";
import { type ChatMessage, chatMessageSchema, type Message } from "@/lib/protocol/messages";
import type { StateReader } from "./state";

const PLACE = ["teamwright", "unfinished"];
const MARK = "teamwright_unfinished";

const stateSchema = z.array(chatMessageSchema).default([]);

/** Such a message is only to be known: no stop condition counts it, and no code in it is run. */
export function isUnfinished({ metadata }: Message): boolean {
  return metadata[MARK] === "true";
}

export function readUnfinished(state: unknown, reader: StateReader): ChatMessage[] {
  return reader.parse(stateSchema, getAt(state, PLACE), "the unfinished turn");
}

/** Replaces what the state has of unfinished turns. */
export function withUnfinished(state: JsonObject, messages: ChatMessage[]): JsonObject {
  if (!messages.length) return state;
  const marked = messages.map((message) => ({ ...message, metadata: { ...message.metadata, [MARK]: "true" } }));
  return setAt(state, PLACE, marked);
}
