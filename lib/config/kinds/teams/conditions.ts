import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { type Component, classNameOf, componentsIn } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";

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

const NO_START = "This limit is reached before anything is said, so the team never starts; raise it, or remove it.";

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
  check({ max_messages }, report) {
    if (max_messages < 1) report.warning(["max_messages"], NO_START);
  },
});

function tokenLimit(title: string) {
  return z.int().optional().meta({ title, alwaysExported: true });
}

export const tokenUsageCondition = defineKind({
  provider: `${PREFIX}TokenUsageTermination`,
  type: "termination",
  label: "Token limit",
  help: "Stops once the agents have used this many tokens in one run.",
  icon: "coins",
  schema: z.object({
    max_total_token: tokenLimit("Tokens in all"),
    max_prompt_token: tokenLimit("Tokens read"),
    max_completion_token: tokenLimit("Tokens written"),
  }),
  starter: { max_total_token: 20000 },
  summary: (config) =>
    `${config.max_total_token ?? config.max_prompt_token ?? config.max_completion_token ?? "?"} tokens`,
  check(config, report) {
    for (const [name, limit] of Object.entries(config))
      if (limit !== undefined && limit < 1) report.warning([name], NO_START);
    if (Object.values(config).some((limit) => limit !== undefined)) return;
    report.error(["max_total_token"], "This token limit has no number; fill in at least one of the three.");
  },
});

export const timeoutCondition = defineKind({
  provider: `${PREFIX}TimeoutTermination`,
  type: "termination",
  label: "Time limit",
  help: "Stops after the first turn that ends past this time. A turn under way is not cut short.",
  icon: "timer",
  schema: z.object({ timeout_seconds: z.number().meta({ title: "Seconds" }) }),
  starter: { timeout_seconds: 120 },
  summary: (config) => `${config.timeout_seconds ?? "?"} s`,
});

export const handoffCondition = defineKind({
  provider: `${PREFIX}HandoffTermination`,
  type: "termination",
  label: "Handoff is made",
  help: "Stops when an agent hands off to this name.",
  icon: "hand",
  schema: z.object({
    target: z.string().meta({ title: "To", description: "An agent's name, or user.", widget: "participant" }),
  }),
  starter: { target: "user" },
  summary: (config) => `handoff to ${textOf(config.target) ?? "?"}`,
});

export const sourceMatchCondition = defineKind({
  provider: `${PREFIX}SourceMatchTermination`,
  type: "termination",
  label: "Agent has spoken",
  help: "Stops after a turn by one of these agents.",
  icon: "user-check",
  schema: z.object({ sources: z.array(z.string().meta({ widget: "participant" })).meta({ title: "Agents" }) }),
  starter: { sources: [] },
  summary: ({ sources }) => `${(Array.isArray(sources) && sources.join(" or ")) || "?"} has spoken`,
  check(config, report) {
    if (!config.sources.length) report.warning(["sources"], "With no agent named, this is never met; name one.");
  },
});

export const textMessageCondition = defineKind({
  provider: `${PREFIX}TextMessageTermination`,
  type: "termination",
  label: "Answer in words",
  help: "Stops at a text message, as opposed to a tool's result or a handoff.",
  icon: "message-square",
  schema: z.object({
    source: z
      .string()
      .optional()
      .meta({ title: "From", description: "An agent's name. Without one, the task counts.", widget: "participant" }),
  }),
  starter: { source: "assistant" },
  summary: (config) => `${textOf(config.source) ?? "anyone"} answers`,
  check(config, report) {
    if (config.source !== undefined) return;
    report.warning(["source"], "The task is a text message too, so the run stops at once; name an agent.");
  },
});

export const functionCallCondition = defineKind({
  provider: `${PREFIX}FunctionCallTermination`,
  type: "termination",
  label: "Tool has run",
  help: "Stops after a turn in which this tool was called, even if the call failed.",
  icon: "wrench",
  schema: z.object({ function_name: z.string().meta({ title: "Tool name" }) }),
  starter: { function_name: "approve" },
  summary: (config) => `${textOf(config.function_name) ?? "?"} has run`,
});

export const stopMessageCondition = defineKind({
  provider: `${PREFIX}StopMessageTermination`,
  type: "termination",
  label: "Stop message",
  help: "Stops at a StopMessage. No built-in agent sends one, but a task may hold one.",
  icon: "octagon",
  schema: z.object({}),
});

export const externalCondition = defineKind({
  provider: `${PREFIX}ExternalTermination`,
  type: "termination",
  label: "Stopped from outside",
  help: "Lets a Python program stop the team. Here it is never met, and Stop ends any run.",
  icon: "circle-stop",
  schema: z.object({}),
});

const EMPTY_COMBINATION = "“Conditions” is empty; add a stop condition.";

const combinationSchema = z.object({
  conditions: z.array(componentSchema).meta({ title: "Conditions", slot: ["termination"] }),
});

export const anyCondition = defineKind({
  provider: "autogen_agentchat.base.OrTerminationCondition",
  type: "termination",
  label: "Any of",
  help: "Stops when one of its conditions is met.",
  icon: "split",
  schema: combinationSchema,
  starter: { conditions: [] },
  check({ conditions }, report) {
    if (!conditions.length) report.warning(["conditions"], EMPTY_COMBINATION);
  },
});

export const allCondition = defineKind({
  provider: "autogen_agentchat.base.AndTerminationCondition",
  type: "termination",
  label: "All of",
  help: "Stops once every one of its conditions has been met.",
  icon: "merge",
  schema: combinationSchema,
  starter: { conditions: [] },
  check({ conditions }, report) {
    if (!conditions.length) report.error(["conditions"], EMPTY_COMBINATION);
  },
});

/** Whether a team's own work can meet this condition. One that only its host can meet does not keep a run finite. */
export function canBeMet(condition: Component): boolean {
  const is = (kind: Kind): boolean => classNameOf(kind.provider) === classNameOf(condition.provider);
  const children = componentsIn(condition.config.conditions);
  if (is(anyCondition)) return children.some(canBeMet);
  if (is(allCondition)) return children.every(canBeMet);
  return !is(externalCondition) && !is(stopMessageCondition);
}

export const kinds: Kind[] = [
  textMentionCondition,
  maxMessagesCondition,
  sourceMatchCondition,
  textMessageCondition,
  handoffCondition,
  functionCallCondition,
  tokenUsageCondition,
  timeoutCondition,
  anyCondition,
  allCondition,
  stopMessageCondition,
  externalCondition,
];
