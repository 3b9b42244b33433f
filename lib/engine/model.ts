import type { Component } from "@/lib/config/component";
import { type ModelInfo, modelInfoOf } from "@/lib/config/kinds/models/model-info";
import type { CreateResult, LlmMessage } from "@/lib/protocol/messages";
import type { ModelRequest } from "./effects";
import { flattenParts } from "./message-text";
import type { Scope } from "./scope";
import { withResultImages } from "./tools/result-images";

interface ModelParts {
  client: Component;
  agent: string;
  lane: string;
  positions: Map<string, number>;
}

/** The name of the place at which the first message made from a reply is emitted. Its chunks carry that id. */
export const REPLY = "reply";

/** Sent when an agent has no instructions and has heard nothing, since providers refuse an empty request. */
export const OPENING: LlmMessage = { content: "Begin.", source: "user", type: "UserMessage" };

function withoutImages(message: LlmMessage): LlmMessage {
  if (message.type !== "UserMessage" || typeof message.content === "string") return message;
  return { ...message, content: flattenParts(message.content) };
}

/** Makes one participant's model calls. A scope makes at most one call. */
export class Model {
  readonly info: ModelInfo;

  constructor(private readonly parts: ModelParts) {
    this.info = modelInfoOf(parts.client);
  }

  async complete(request: ModelRequest, scope: Scope): Promise<CreateResult> {
    const { client, agent, lane, positions } = this.parts;
    const position = positions.get(lane) ?? 0;
    const messageId = scope.effects.idAt(scope.key(REPLY));
    const { vision } = this.info;
    const messages = withResultImages(request.messages, vision);
    const result = await scope.effects.callModel(
      {
        key: scope.key("model"),
        agent,
        client,
        lane,
        position,
        messageId,
        request: { ...request, messages: vision ? messages : messages.map(withoutImages) },
        onChunk: (text) => scope.emitChunk(agent, text, messageId),
      },
      scope.signal,
    );
    positions.set(lane, position + 1);
    return result;
  }
}
