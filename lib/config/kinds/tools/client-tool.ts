import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { defineKind } from "../../kind";
import { brokenReferences } from "../../schema/json-schema";
import { toolParameters } from "../../schema/pydantic-schema";
import { toolDescriptionSchema, toolNameSchema } from "../names";

export const clientTool = defineKind({
  provider: "teamwright.tools.ClientTool",
  type: "tool",
  label: "Answered by the caller",
  help: "A client-side tool. The run waits with the call, and you or your program supply the result.",
  icon: "reply",
  schema: z.object({
    name: toolNameSchema.meta({ title: "Name" }),
    description: toolDescriptionSchema(""),
    json_schema: jsonObjectSchema
      .default({ type: "object", properties: {} })
      .meta({ title: "Arguments", widget: "schema" }),
    timeout: z.number().positive().max(2_000_000).optional().meta({
      title: "Timeout",
      description: "In seconds. Without one, the run waits for as long as it takes.",
      group: "Advanced",
    }),
  }),
  starter: {
    name: "ask_caller",
    description: "Gets something that only the caller knows.",
    json_schema: { type: "object", properties: { request: { type: "string" } }, required: ["request"] },
  },
  summary: (config) => textOf(config.name),
  toolSchema: ({ name, description, json_schema }) => ({ name, description, parameters: toolParameters(json_schema) }),
  check(config, report) {
    for (const problem of brokenReferences(config.json_schema)) report.error(["json_schema"], problem);
  },
});
