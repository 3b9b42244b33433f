// Signed or encrypted reasoning goes stale when the conversation before it is edited, or when the account changes. Once
// a provider has refused it, the reply that follows records so, and nothing earlier is sent again.
import { omit } from "@/lib/base/json";
import type { LlmMessage } from "@/lib/protocol/messages";
import type { FittedRequest } from "../fit";
import type { Habits } from "../habits/habits";
import { providerFieldsOf, type Reply } from "./reply";

/** The provider fields of Anthropic, the Responses API and OpenRouter that hold such reasoning. */
const SIGNED = ["blocks", "output", "reasoning_details"];

function withoutSigned(message: LlmMessage): LlmMessage {
  if (message.type !== "AssistantMessage" || !message.teamwright) return message;
  return { ...message, teamwright: omit(message.teamwright, ...SIGNED) };
}

export function withoutStaleReasoning(request: FittedRequest, habits: Habits, origin: string): FittedRequest {
  const { messages } = request;
  const firstFresh = habits.has("omit_stale_reasoning")
    ? messages.length
    : messages.findLastIndex((message) => providerFieldsOf(message, origin).earlier_reasoning_stale);
  if (firstFresh <= 0) return request;
  return { ...request, messages: messages.map((message, at) => (at < firstFresh ? withoutSigned(message) : message)) };
}

export function recordingStaleReasoning(reply: Reply, habits: Habits): Reply {
  if (!habits.has("omit_stale_reasoning")) return reply;
  return { ...reply, providerFields: { ...reply.providerFields, earlier_reasoning_stale: true } };
}
