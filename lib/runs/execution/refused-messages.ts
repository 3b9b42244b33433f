// A session keeps the messages of a failed turn. If a provider refused them, they would fail every later run too.
import type { Remedy } from "@/lib/base/errors";
import { modelText } from "@/lib/engine/message-text";
import { type ChatMessage, textMessage } from "@/lib/protocol/messages";
import { CALLED_TOOL } from "./shown-messages";

/** How much is kept of each message once a model has found the conversation too long. */
const EXCERPT_CHARACTERS = 2000;

function withoutImages(message: ChatMessage): ChatMessage {
  if (message.type === "TextMessage")
    return { ...textMessage(message.source, message.content), metadata: message.metadata };
  return message.type === "MultiModalMessage" ? textMessage(message.source, modelText(message)) : message;
}

function excerptOf(message: ChatMessage): ChatMessage {
  const text = modelText(message);
  if (text.length <= EXCERPT_CHARACTERS) return withoutImages(message);
  const excerpt = text.slice(0, EXCERPT_CHARACTERS).toWellFormed();
  return textMessage(message.source, `${excerpt}\n[The rest is left out, because it was too long for the model.]`);
}

/** That a tool was called is still said, so that it is not called again. */
function withheld({ source, metadata }: ChatMessage): ChatMessage {
  const tool = metadata[CALLED_TOOL];
  const what = tool ? `${source} called the tool ${tool}. The details are` : "This message is";
  return {
    ...textMessage(source, `[${what} left out, because the model's provider refused the conversation.]`),
    metadata,
  };
}

/** `accepted` are the messages that a model had taken before the failure. */
export function withoutRefused(messages: ChatMessage[], remedy: Remedy, accepted: ChatMessage[]): ChatMessage[] {
  switch (remedy) {
    case "new_session":
      return messages.map(excerptOf);
    case "remove_image":
      return messages.map(withoutImages);
    case "reword": {
      const texts = new Set(accepted.map(modelText));
      return messages.map((message) => (texts.has(modelText(message)) ? message : withheld(message)));
    }
    case "connect_model":
      return messages;
  }
}
