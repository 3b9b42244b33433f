import { z } from "zod";
import { type Component, componentsIn, isComponent, textOf } from "../component";
import { componentSchema } from "../fields";
import { omit, setAt } from "../json";
import { defineKind, type Kind } from "../kind";
import { modelInfoOf } from "../model-info";
import { handoffSchema, upgradeHandoffs } from "./handoffs";
import { agentNameSchema, reportDuplicates } from "./names";
import { staticStreamWorkbench } from "./workbenches";

const PURPOSE = { title: "What it is for", description: "Other agents read this to decide when to call on it." };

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

export const assistantAgent = defineKind({
  provider: "autogen_agentchat.agents.AssistantAgent",
  type: "agent",
  version: 2,
  label: "Assistant",
  help: "A model with instructions and tools.",
  icon: "bot",
  schema: z.object({
    name: agentNameSchema,
    description: z
      .string()
      .default("An assistant.")
      .meta({ ...PURPOSE, alwaysExported: true }),
    system_message: z.string().optional().meta({
      title: "Instructions",
      placeholder: "How this agent should behave. Sent as the system message.",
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
    handoffs: z.array(handoffSchema).default([]).meta({
      title: "Hands off to",
      description: "Each becomes a tool that ends this agent's turn and names who goes on.",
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
    model_context: componentSchema.optional().meta({
      title: "History",
      slot: ["chat_completion_context"],
      group: "History it sees",
    }),
    model_client_stream: z.boolean().default(false).meta({
      title: "Stream the reply",
      description: "Show the text as it is written.",
      group: "Output",
    }),
  }),
  starter: {
    name: "assistant",
    description: "A helpful assistant.",
    system_message: "You are a helpful assistant. Answer briefly.",
    model_client_stream: true,
    reflect_on_tool_use: true,
    tool_call_summary_format: "{result}",
  },
  upgrade: (component, note) => upgradeHandoffs(upgradeTools(component, note), note),
  check(config, report) {
    const named = config.tools.flatMap((tool, index) => {
      const name = textOf(tool.config.name);
      return name ? [{ name, path: ["tools", index, "config", "name"] }] : [];
    });
    reportDuplicates(named, "tools", report);
    if (config.tools.length && !modelInfoOf(config.model_client).function_calling) {
      const message =
        "This agent has tools, but its model is marked as unable to call them; set function_calling in the model's model_info, or remove the tools.";
      report.error(["tools"], message);
    }
  },
});

export const userProxyAgent = defineKind({
  provider: "autogen_agentchat.agents.UserProxyAgent",
  type: "agent",
  label: "Person",
  help: "Pauses the run on its turn and asks you.",
  icon: "user",
  schema: z.object({
    name: agentNameSchema,
    description: z.string().default("A human user").meta(PURPOSE),
  }),
  starter: { name: "person", description: "The person using this team." },
});

export const kinds: Kind[] = [assistantAgent, userProxyAgent];
