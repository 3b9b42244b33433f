import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { createResultSchema } from "@/lib/protocol/messages";
import { defineKind } from "../../kind";
import { forEachItem } from "../item-defaults";
import { abilitiesShape } from "./abilities";
import { modelInfoForExport, upgradeModelInfo } from "./model-info";

const PROVIDER = "autogen_ext.models.replay.ReplayChatCompletionClient";

const MOST_RULES = 100;

const holds = (title: string, description: string) => z.string().optional().meta({ title, description });

const toolCallSchema = z.strictObject({
  tool: z.string().min(1).meta({ title: "Tool" }),
  arguments: jsonObjectSchema.optional().meta({ title: "Arguments" }),
});

const replyRuleSchema = z.strictObject({
  instructions: holds("If the instructions hold", "The agent's instructions, with their templates filled."),
  task: holds("If the task holds", "The user's latest message, or the task of a for-each's item."),
  message: holds("If the last message holds", "What the agent heard last, from anyone."),
  result: holds("If a tool's result holds", "Only a rule that has this answers a tool's result."),
  reply: z
    .union([z.string().meta({ title: "A text" }), toolCallSchema.meta({ title: "A tool call" })])
    .meta({ title: "Reply" }),
});

export type ReplyRule = z.infer<typeof replyRuleSchema>;

export const replyRulesSchema = z.array(replyRuleSchema).max(MOST_RULES).nullish().meta({
  title: "Reply rules",
  description: "The first rule that fits the request gives the reply. If none fits, the replies play in order.",
});

export const replayModel = defineKind({
  provider: PROVIDER,
  type: "model",
  exportedType: "replay_chat_completion_client",
  label: "Scripted replies",
  help: "Plays back replies that you write, in order or by what it is asked. It needs no key.",
  icon: "scroll-text",
  schema: z.object({
    chat_completions: z.array(z.union([z.string(), createResultSchema.meta({ title: "A full reply" })])).meta({
      title: "Replies",
      description: "Played in order. A full reply can call tools.",
    }),
    model_info: abilitiesShape.model_info,
  }),
  starter: {
    chat_completions: ["This reply is scripted."],
    model_info: {
      vision: false,
      function_calling: true,
      json_output: false,
      family: "unknown",
      structured_output: false,
    },
  },
  summary: () => "Scripted",
  upgrade: upgradeModelInfo,
  fillForExport: (config) => ({
    // Without a model_info, Python would refuse to give the agent tools.
    ...modelInfoForExport({ provider: PROVIDER, config }),
    ...forEachItem(config, "chat_completions", "cached", false),
  }),
});
