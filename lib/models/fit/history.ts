import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "@/lib/config/component";
import type { LlmMessage } from "@/lib/protocol/messages";
import { withNameInText } from "../request/conversation";
import { COMMON_NAME, nearestName } from "./names";
import type { FittedTools } from "./tools";

type UserMessage = Extract<LlmMessage, { type: "UserMessage" }>;
export type SpeakerFitter = (message: UserMessage) => UserMessage;

const withBothNames = memoizeByObject(
  (message: UserMessage): UserMessage => ({
    ...message,
    content: withNameInText(message).content,
    source: nearestName(message.source, COMMON_NAME),
  }),
);

const withNameOnlyInText = memoizeByObject(withNameInText);

/** What becomes of a message whose speaker's name cannot go in a name field: the true name goes into the text. */
export function speakerFitter({ config }: Component): SpeakerFitter {
  if (config.include_name_in_message === false) return (message) => message;
  return config.add_name_prefixes === true || config.names_in_text === "always" ? withNameOnlyInText : withBothNames;
}

/** The list itself if no item changes, because adapters keep what they have made of each object. */
function mapChanged<Item>(items: Item[], change: (item: Item) => Item): Item[] {
  const changed = items.map(change);
  return changed.every((item, index) => item === items[index]) ? items : changed;
}

export function fitHistory(messages: LlmMessage[], tools: FittedTools, fitSpeaker: SpeakerFitter): LlmMessage[] {
  return mapChanged(messages, (message) => {
    if (message.type === "UserMessage") {
      return !message.source || COMMON_NAME.legal.test(message.source) ? message : fitSpeaker(message);
    }
    if (message.type === "FunctionExecutionResultMessage") {
      const content = mapChanged(message.content, (result) => {
        const name = tools.nameOf(result.name);
        return name === result.name ? result : { ...result, name };
      });
      return content === message.content ? message : { ...message, content };
    }
    if (message.type === "SystemMessage" || typeof message.content === "string") return message;
    const content = mapChanged(message.content, (call) => tools.toProvider(call));
    return content === message.content ? message : { ...message, content };
  });
}
