import { z } from "zod";
import { omit, setAt } from "@/lib/base/json";
import { formatFields } from "@/lib/base/python-format";
import { longestWaitSchema } from "../../approval-timeout";
import { type Component, componentsIn, extensionOf, isComponent } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind, type Kind, type Reporter } from "../../kind";
import { modelInfoOf } from "../models/model-info";
import { agentNameSchema, namedTools, reportDuplicates } from "../names";
import { staticStreamWorkbench } from "../tools/workbenches";
import { completeHandoff, handoffSchema, upgradeHandoffs } from "./handoffs";

export const PURPOSE = { title: "What it is for", description: "Other agents read this to decide when to call on it." };
export const HISTORY: z.GlobalMeta = {
  title: "History",
  slot: ["chat_completion_context"],
  group: "History it sees",
  placeholder: "Everything",
};

/** Python takes `workbench` only as a list, and refuses it beside `tools`. */
function upgradeTools(component: Component, note: (text: string) => void): Component {
  let { config } = component;
  if (isComponent(config.workbench)) {
    note("A workbench given as one object was put in a list.");
    config = { ...config, workbench: [config.workbench] };
  }
  const { tools, workbench } = config;
  if (componentsIn(tools).length && Array.isArray(workbench) && workbench.length) {
    note("Tools listed beside a workbench were moved into a workbench of their own.");
    const own = { provider: staticStreamWorkbench.provider, component_type: "workbench", config: { tools } };
    config = { ...omit(config, "tools"), workbench: [own, ...workbench] };
  }
  return config === component.config ? component : setAt(component, ["config"], config);
}

const assistantSchema = z.object({
  name: agentNameSchema,
  description: z
    .string()
    .default("An assistant.")
    .meta({ ...PURPOSE, alwaysExported: true }),
  system_message: z.string().optional().meta({
    title: "Instructions",
    placeholder: "How this agent should behave. Sent as the system message.",
    template: "instructions",
    widget: "prose",
  }),
  model_client: componentSchema.meta({ title: "Model", slot: ["model"] }),
  tools: z
    .array(componentSchema)
    .default([])
    .meta({ title: "Tools", slot: ["tool"] }),
  workbench: z
    .array(componentSchema)
    .default([])
    .meta({ title: "Tool sets", slot: ["workbench"] }),
  memory: z
    .array(componentSchema)
    .default([])
    .meta({ title: "Memory", slot: ["memory"] }),
  handoffs: z.array(handoffSchema).default([]).meta({
    title: "Hands off to",
    description: "Each becomes a tool that ends this agent's turn and names who goes on.",
    placeholder: "None",
    group: "Handoffs",
  }),
  reflect_on_tool_use: z.boolean().default(false).meta({
    title: "Answer in words",
    description: "Ask the model once more to turn tool results into a reply. Off, the results are the reply.",
    group: "After a tool call",
    alwaysExported: true,
  }),
  max_tool_iterations: z.int().min(1).default(1).meta({
    title: "Tool rounds per turn",
    description: "How many times in a row the model may call tools.",
    group: "After a tool call",
  }),
  tool_call_summary_format: z.string().default("{result}").meta({
    title: "Result format",
    description: "May use {tool_name}, {arguments}, {result} and {is_error}.",
    group: "After a tool call",
    alwaysExported: true,
  }),
  model_context: componentSchema.optional().meta(HISTORY),
  structured_message_factory: componentSchema.optional().meta({
    title: "Output format",
    slot: ["structured_message"],
    placeholder: "Text",
    group: "Output",
  }),
  model_client_stream: z.boolean().default(false).meta({
    title: "Stream the reply",
    description: "Show the text as it is written.",
    summary: "streamed",
    group: "Output",
  }),
  metadata: z.record(z.string(), z.string()).optional().meta({
    title: "Labels",
    description: "For your own use. The model does not see them.",
    group: "Advanced",
  }),
});

function checkAssistant(config: z.output<typeof assistantSchema>, report: Reporter): void {
  const tools = namedTools(config.tools);
  const handoffs = config.handoffs.map((handoff, index) => ({
    ...completeHandoff(handoff),
    path: ["handoffs", index],
  }));
  reportDuplicates(tools, "tools", report);
  reportDuplicates(handoffs, "handoffs", report);
  for (const { name, target, path } of handoffs) {
    const clash = tools.find((tool) => tool.name === name || tool.name === target);
    if (clash) report.error(path, `A handoff and a tool both use the name “${clash.name}”; rename the tool.`);
  }
  if (!modelInfoOf(config.model_client).function_calling) {
    for (const field of ["tools", "handoffs"] as const) {
      if (!config[field].length) continue;
      const message = `This agent has ${field}, but its model is marked as unable to call tools; set function_calling in the model's model_info, or remove the ${field}.`;
      report.error([field], message);
    }
  }
  const hasTools = config.tools.length > 0 || config.workbench.length > 0;
  if (hasTools && !config.reflect_on_tool_use && !config.tool_call_summary_format.trim()) {
    const message = "The result format is empty, so a turn that ends in a tool call says nothing; use {result}.";
    report.warning(["tool_call_summary_format"], message);
  }
  for (const field of formatFields(config.tool_call_summary_format)) {
    if (["tool_name", "arguments", "result", "is_error"].includes(field)) continue;
    const message = `{${field}} has no value and is left as it stands; use {tool_name}, {arguments}, {result} or {is_error}.`;
    report.warning(["tool_call_summary_format"], message);
  }
}

export const assistantAgent = defineKind({
  provider: "autogen_agentchat.agents.AssistantAgent",
  type: "agent",
  version: 2,
  label: "Assistant",
  help: "A model with instructions and tools.",
  icon: "bot",
  schema: assistantSchema,
  starter: {
    name: "assistant",
    description: "A helpful assistant.",
    system_message: "You are a helpful assistant. Answer briefly.",
    model_client_stream: true,
    reflect_on_tool_use: true,
    tool_call_summary_format: "{result}",
  },
  upgrade: (component, note) => upgradeHandoffs(upgradeTools(component, note), note),
  check: checkAssistant,
});

const CODER = {
  description: "Writes Python and shell scripts to solve a task, and corrects them from their output.",
  system_message: [
    "You solve tasks by reasoning and, where it helps, by writing code for someone else to run.",
    "Put code in a fenced block tagged python or sh, one block in a reply. It is run exactly as written, so make it complete, leave nothing to fill in, and print whatever you need to see.",
    "To have a script saved, make its first line `# filename: NAME`.",
    "When the output comes back, read it. If it shows an error, send the whole corrected script. If a correction does not help, question your assumptions and try another way.",
    "Say which steps need code and which do not. Check a result before you give it as the answer, and show the evidence.",
  ].join("\n"),
};

/** As in AutoGen, only the name and the model can be chosen: a run replaces the other fields. */
export const coderAgent = defineKind({
  provider: "autogen_ext.agents.magentic_one.MagenticOneCoderAgent",
  type: "agent",
  version: 2,
  label: "Coder",
  help: "An assistant with fixed instructions to write scripts for a code runner.",
  icon: "square-code",
  schema: assistantSchema.pick({ name: true, model_client: true }).extend({
    description: z
      .string()
      .default(CODER.description)
      .meta({ ...PURPOSE, widget: "hidden", alwaysExported: true }),
    system_message: z
      .string()
      .default(CODER.system_message)
      .meta({ title: "Instructions", template: "instructions", widget: "hidden" }),
  }),
  starter: { name: "coder" },
  upgrade: upgradeTools,
  resolve: () => CODER,
  fillForExport: () => ({ reflect_on_tool_use: false, tool_call_summary_format: "{result}" }),
});

const PERSON_DESCRIPTION = "A human user";
export const replyTimeoutSchema = longestWaitSchema.meta({
  title: "Wait at most",
  description: "In seconds. After that the run goes on without a reply.",
  placeholder: "No limit",
});

export const userProxyAgent = defineKind({
  provider: "autogen_agentchat.agents.UserProxyAgent",
  type: "agent",
  label: "Person",
  help: "Pauses the run on its turn and asks you.",
  icon: "user",
  schema: z.object({
    name: agentNameSchema,
    description: z.string().default(PERSON_DESCRIPTION).meta(PURPOSE),
  }),
  fillForExport: ({ description }) => (description === null ? { description: PERSON_DESCRIPTION } : {}),
  starter: { name: "person", description: "The person using this team." },
});

/** About the longest that a timer can be set for. */
const LONGEST_WAIT_SECONDS = 24 * 24 * 60 * 60;

/** How long a person is waited for: `"teamwright": {"timeout_seconds": n}` on the envelope. Without it, for ever. */
export function timeoutSecondsOf(userProxy: Component): number | undefined {
  const seconds = replyTimeoutSchema.safeParse(extensionOf(userProxy).timeout_seconds).data;
  return seconds ? Math.min(seconds, LONGEST_WAIT_SECONDS) : undefined;
}

export const kinds: Kind[] = [assistantAgent, userProxyAgent, coderAgent];
