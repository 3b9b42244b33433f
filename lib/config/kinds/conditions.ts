import { z } from "zod";
import { textOf } from "../component";
import { componentSchema } from "../fields";
import { defineKind, type Kind } from "../kind";

const PREFIX = "autogen_agentchat.conditions.";

export const textMentionCondition = defineKind({
  provider: `${PREFIX}TextMentionTermination`,
  type: "termination",
  label: "Text is mentioned",
  help: "Stops when a message, or the task, contains this text.",
  icon: "flag",
  schema: z.object({ text: z.string().meta({ title: "Text", description: "Upper and lower case count." }) }),
  starter: { text: "TERMINATE" },
  summary: (config) => `“${textOf(config.text) ?? ""}” is said`,
  check(config, report) {
    if (!config.text)
      report.warning(["text"], "An empty text matches every message, so the run stops at once; type a word.");
  },
});

export const maxMessagesCondition = defineKind({
  provider: `${PREFIX}MaxMessageTermination`,
  type: "termination",
  label: "Message limit",
  help: "Stops after this many messages in one run.",
  icon: "hash",
  schema: z.object({
    max_messages: z.int().meta({ title: "Messages", description: "The task counts as one." }),
    include_agent_event: z.boolean().default(false).meta({ title: "Count tool calls and thoughts too" }),
  }),
  starter: { max_messages: 5 },
  summary: ({ max_messages }) => `${max_messages ?? "?"} ${max_messages === 1 ? "message" : "messages"}`,
});

const combinationSchema = z.object({
  conditions: z
    .array(componentSchema)
    .min(1, "is empty; add a stop condition")
    .meta({ title: "Conditions", slot: ["termination"] }),
});

export const anyCondition = defineKind({
  provider: "autogen_agentchat.base.OrTerminationCondition",
  type: "termination",
  label: "Any of",
  help: "Stops when one of its conditions is met.",
  icon: "split",
  schema: combinationSchema,
  starter: { conditions: [] },
});

export const allCondition = defineKind({
  provider: "autogen_agentchat.base.AndTerminationCondition",
  type: "termination",
  label: "All of",
  help: "Stops once every one of its conditions has been met.",
  icon: "merge",
  schema: combinationSchema,
  starter: { conditions: [] },
});

export const kinds: Kind[] = [textMentionCondition, maxMessagesCondition, anyCondition, allCondition];
