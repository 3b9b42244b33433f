import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { componentSchema } from "../../fields";
import { defineKind } from "../../kind";
import { agentNameSchema } from "../names";
import { PURPOSE } from "./agents";

const FAILING = "When it fails";

export const stepAgent = defineKind({
  provider: "teamwright.agents.Step",
  type: "agent",
  label: "Step",
  help: "Calls one tool with the arguments that you give, and says its result. It uses no model.",
  icon: "zap",
  schema: z.object({
    name: agentNameSchema,
    tool: componentSchema.meta({ title: "Tool", slot: ["tool", "workbench"] }),
    tool_name: z.string().optional().meta({
      title: "Tool to call",
      description: "Which one, if an MCP server or an API offers several.",
      widget: "hidden",
    }),
    arguments: jsonObjectSchema.default({}).meta({ title: "Arguments", template: "always" }),
    retries: z.int().min(0).max(10).default(0).meta({
      title: "Retries",
      description: "How many more times to call the tool after an error.",
      group: FAILING,
    }),
    retry_seconds: z.number().min(0).max(600).default(1).meta({
      title: "Pause before a retry",
      description: "In seconds.",
      group: FAILING,
    }),
    description: z
      .string()
      .default("Calls a tool and says its result.")
      .meta({ ...PURPOSE, group: "Advanced" }),
  }),
  starter: { name: "step" },
});
