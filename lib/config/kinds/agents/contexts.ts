import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { llmMessageSchema } from "@/lib/protocol/messages";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";
import { resultNames } from "../item-defaults";
import { contextWindowOf } from "../models/model-info";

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
  fillForExport: resultNames,
});

export const bufferedContext = defineKind({
  provider: "autogen_core.model_context.BufferedChatCompletionContext",
  type: "chat_completion_context",
  label: "Latest messages",
  help: "The model sees its instructions and only the latest messages.",
  icon: "list-end",
  schema: z.object({ buffer_size: z.int().min(1).meta({ title: "Messages" }), ...contextShape }),
  starter: { buffer_size: 10 },
  summary: (config) => `last ${config.buffer_size ?? "?"}`,
  fillForExport: resultNames,
});

export const headAndTailContext = defineKind({
  provider: "autogen_core.model_context.HeadAndTailChatCompletionContext",
  type: "chat_completion_context",
  label: "First and latest messages",
  help: "The model sees how the conversation began and the latest messages, with a note of how many lie between.",
  icon: "fold-vertical",
  schema: z.object({
    head_size: z.int().min(1).meta({ title: "First messages" }),
    tail_size: z.int().min(1).meta({ title: "Latest messages" }),
    ...contextShape,
  }),
  starter: { head_size: 2, tail_size: 10 },
  summary: (config) => `first ${config.head_size ?? "?"}, last ${config.tail_size ?? "?"}`,
  fillForExport: resultNames,
});

export const tokenLimitedContext = defineKind({
  provider: "autogen_core.model_context.TokenLimitedChatCompletionContext",
  type: "chat_completion_context",
  label: "Within a token limit",
  help: "Messages are left out from the middle of the conversation until the rest fits.",
  icon: "ruler",
  schema: z.object({
    token_limit: z.int().min(1).optional().meta({
      title: "Tokens",
      description: "Without a number, the model's own window is the limit.",
    }),
    model_client: componentSchema.meta({ title: "Model to count for", slot: ["model"] }),
    tool_schema: z.array(jsonObjectSchema).default([]).meta({
      title: "Tools to leave room for",
      description: "Each has a name, a description and parameters.",
      group: "Advanced",
    }),
    ...contextShape,
  }),
  starter: { token_limit: 8000 },
  summary: ({ token_limit }) => (token_limit ? `${token_limit} tokens` : "the model's window"),
  resolve: ({ token_limit, model_client }) => ({ token_limit: token_limit ?? contextWindowOf(model_client) ?? null }),
  check({ token_limit, model_client }, report) {
    if (token_limit !== undefined || contextWindowOf(model_client) !== undefined) return;
    report.warning(
      ["token_limit"],
      "Unless the price list has this model's window, nothing is left out; give a number of tokens, or set the model's context window.",
    );
  },
  fillForExport: resultNames,
});

export const withoutReasoningContext = defineKind({
  provider: "teamwright.contexts.WithoutReasoning",
  type: "chat_completion_context",
  label: "Without earlier reasoning",
  help: "The model sees the whole conversation, less what it thought in earlier turns.",
  icon: "eraser",
  schema: z.object(contextShape),
  starter: {},
});

export const kinds: Kind[] = [
  unboundedContext,
  bufferedContext,
  headAndTailContext,
  tokenLimitedContext,
  withoutReasoningContext,
];
