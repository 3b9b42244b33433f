import { z } from "zod";
import { getAt, textOf } from "@/lib/base/json";
import { participantName } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";
import { toolNameSchema } from "../names";

const return_value_as_last_message = z.boolean().default(false).meta({
  title: "Return only the last message",
  description: "Off, the result is every message, each after its speaker's name.",
});

export const TASK_PARAMETERS = {
  type: "object",
  properties: { task: { title: "Task", type: "string" } },
  required: ["task"],
  additionalProperties: false,
};

export const agentTool = defineKind({
  provider: "autogen_agentchat.tools.AgentTool",
  type: "tool",
  label: "Agent as a tool",
  help: "Gives a task to another agent and returns its answer. The tool has that agent's name and description.",
  icon: "bot",
  schema: z.object({
    agent: componentSchema.meta({ title: "Agent", slot: ["agent"] }),
    return_value_as_last_message,
  }),
  starter: { return_value_as_last_message: true },
  summary: (config) => textOf(getAt(config, ["agent", "config", "name"])),
  toolSchema: ({ agent }) => ({
    name: participantName(agent),
    description: textOf(agent.config.description) ?? "",
    parameters: TASK_PARAMETERS,
  }),
});

export const teamTool = defineKind({
  provider: "autogen_agentchat.tools.TeamTool",
  type: "tool",
  label: "Team as a tool",
  help: "Gives a task to a team and returns what it said.",
  icon: "users",
  schema: z.object({
    name: toolNameSchema.meta({ title: "Name" }),
    description: z.string().default("").meta({
      title: "What it does",
      description: "The model reads this to decide when to call it.",
      widget: "prose",
      alwaysExported: true,
    }),
    team: componentSchema.meta({ title: "Team", slot: ["team"] }),
    return_value_as_last_message,
  }),
  starter: { name: "ask_team", description: "Gives a task to a team.", return_value_as_last_message: true },
  summary: (config) => textOf(config.name),
  toolSchema: ({ name, description }) => ({ name, description, parameters: TASK_PARAMETERS }),
});

export const kinds: Kind[] = [agentTool, teamTool];
