import { z } from "zod";
import { createResultSchema } from "@/lib/protocol/messages";
import { defineKind } from "../../kind";
import { forEachItem } from "../item-defaults";
import { abilitiesShape } from "./abilities";
import { modelInfoForExport, upgradeModelInfo } from "./model-info";

const PROVIDER = "autogen_ext.models.replay.ReplayChatCompletionClient";

export const replayModel = defineKind({
  provider: PROVIDER,
  type: "model",
  exportedType: "replay_chat_completion_client",
  label: "Scripted replies",
  help: "Plays back replies that you write, in order. It needs no key.",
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
