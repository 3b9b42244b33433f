import { z } from "zod";
import { defineKind, type Kind } from "../kind";
import { llmMessageSchema } from "../messages";

const contextShape = {
  initial_messages: z.array(llmMessageSchema).default([]).meta({
    title: "Opening messages",
    description: "AutoGen model messages that the history starts with.",
    group: "Advanced",
  }),
};

export const unboundedContext = defineKind({
  provider: "autogen_core.model_context.UnboundedChatCompletionContext",
  type: "chat_completion_context",
  label: "Everything",
  help: "The model sees the whole conversation.",
  icon: "history",
  schema: z.object(contextShape),
});

export const kinds: Kind[] = [unboundedContext];
