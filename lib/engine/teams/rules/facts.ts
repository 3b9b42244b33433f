import type { Json } from "@/lib/base/json";
import type { Facts } from "@/lib/config/rules/evaluate";
import { USER } from "@/lib/config/rules/rule";
import { jsonIn } from "@/lib/config/templating/values";
import { type ChatMessage, isStructuredMessage } from "@/lib/protocol/messages";
import { modelText } from "../../message-text";
import type { Scope } from "../../scope";
import type { TurnCounts } from "./turn-counts";

/** A message that rules are about to decide on. There is none when a team starts without a task. */
export interface Occasion {
  message: ChatMessage | undefined;
  counts: TurnCounts;
  scope: Scope;
}

export function factsOf({ message, counts, scope }: Occasion): Facts {
  const text = message ? modelText(message) : "";
  let read: { data: Json | undefined } | undefined;
  return {
    text,
    data() {
      read ??= { data: message && isStructuredMessage(message) ? message.content : jsonIn(text) };
      return read.data;
    },
    turns: (agent) => counts.of(agent),
    fill: (template) => scope.fill(template, `the rule after ${message?.source ?? USER}`),
  };
}
